{ With these a program tells what it does, so that its trace can be held to an account in which
  Lifeline had no part. }

{$ifdef TWIN}
type
  TTraceable = TObject;
  TTraceableInterfaced = TInterfacedObject;
{$endif}

var
  Points: Integer = 0;

{ The numbers on the command line, after the scene, choose the points that raise. }
procedure Point;
var
  Name: string;
begin
  Inc(Points);
  Name := IntToStr(Points);
  if (Name <> ParamStr(2)) and (Name <> ParamStr(3)) then
    Exit;
  WriteLn('raise EAbort ', Name, ' ', {$I %LINENUM%}); raise EAbort.Create(Name);
end;

procedure Starts(const Step: string; Actual: TClass; Line: Integer);
begin
  WriteLn('> ', Step, ' ', Actual.ClassName, ' ', Line);
  Point;
end;

procedure Ends;
begin
  Point;
  WriteLn('<');
end;

procedure Caught(Line: Integer);
begin
  WriteLn('except ', Exception(ExceptObject).Message, ' ', Line);
end;
