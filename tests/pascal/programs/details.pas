{ Values, faults and unusual classes. A line that is meant to show in the trace prints the label
  that it should have. Usage: details SCENE }
program details;

{$mode objfpc}{$H+}

uses Lifeline, SysUtils;

type
  TColour = (Red, Green);

  TPet = class(TTraceable)
    Name: string;
    Legs: SmallInt;
  end;

  TDog = class(TPet)
    Good: Boolean;
    Weight: Double;
    Colour: TColour;
    Initial: Char;
    Tag: string[8];
    Wide: UnicodeString;
    Friend: TPet;
  end;

  IShape = interface end;
  TShape = class(TTraceableInterfaced, IShape)
    constructor Create;
  end;

  TSingleton = class(TTraceable)
    class function NewInstance: TObject; override;
  end;

  TPooled = class(TTraceable)
    class function NewInstance: TObject; override;
    procedure FreeInstance; override;
  end;

  TUnclean = class(TTraceable)
    procedure FreeInstance; override;
  end;

  TStubborn = class(TTraceableInterfaced)
    destructor Destroy; override;
  end;

  THolder = class(TTraceable)
    Part: IUnknown;
  end;

  generic TBox<T> = class(TTraceable)
    Content: T;
    constructor Create(Value: T);
  end;

var
  Only: TObject = nil;
  Stray: TPet;
  Pool: array[0..7] of Pointer;

procedure Shows(const Text: string; Line: Integer);
begin
  WriteLn(Text, ' @', Line);
end;

constructor TShape.Create;
begin
  WriteLn(RefCount);
end;

class function TSingleton.NewInstance: TObject;
begin
  if Only = nil then
    Only := inherited NewInstance;
  Result := Only;
end;

class function TPooled.NewInstance: TObject;
begin
  Result := InitInstance(@Pool);
end;

procedure TPooled.FreeInstance;
begin
  CleanupInstance;
end;

procedure TUnclean.FreeInstance;
begin
  FreeMem(Pointer(Self));
end;

destructor TStubborn.Destroy;
begin
  Abort;
end;

constructor TBox.Create(Value: T);
begin
  Content := Value; Shows('Box.Content = 5', {$I %LINENUM%});
end;

procedure Values;
var
  Dog: TDog;
  Box: specialize TBox<Integer>;
begin
  Dog := TDog.Create; Shows('variable Dog → object Dog', {$I %LINENUM%});
  Dog.Legs := -4; Shows('Dog.Legs = -4', {$I %LINENUM%});
  Dog.Name := 'Zoë''s'; Shows('Dog.Name = ''Zoë''''s''', {$I %LINENUM%});
  Dog.Name[1] := 'J'; Shows('Dog.Name = ''Joë''''s''', {$I %LINENUM%});
  Dog.Good := True; Shows('Dog.Good = True', {$I %LINENUM%});
  Dog.Weight := 12.25; Shows('Dog.Weight = 12.25', {$I %LINENUM%});
  Dog.Colour := Green; Shows('Dog.Colour = Green', {$I %LINENUM%});
  Dog.Initial := 'R'; Shows('Dog.Initial = ''R''', {$I %LINENUM%});
  Dog.Tag := 'tag'; Shows('Dog.Tag = ''tag''', {$I %LINENUM%});
  Dog.Wide := 'wide'; Shows('Dog.Wide = ''wide''', {$I %LINENUM%});
  Dog.Friend := Dog; Shows('Dog.Friend → Dog', {$I %LINENUM%});
  Shows('variable Dog = nil', {$I %LINENUM%}); FreeAndNil(Dog);
  Shows('release Dog.Wide', {$I %LINENUM%} - 1);
  Shows('release Dog.Name', {$I %LINENUM%} - 2);
  Stray := TPet.Create; Shows('variable Stray → object Stray', {$I %LINENUM%});
  Box := specialize TBox<Integer>.Create(5); Shows('variable Box → object Box', {$I %LINENUM%});
  Box.Free;
end;

procedure Counts;
var
  Shape: TShape;
  First, Second: IShape;
begin
  Shape := TShape.Create; WriteLn(Shape.RefCount);
  First := Shape; WriteLn(Shape.RefCount);
  Second := First; WriteLn(Shape.RefCount);
  First := nil; WriteLn(Shape.RefCount);
end;

procedure Faults;
var
  Pet: TPet = nil;
begin
  Shows('Free on nil does nothing', {$I %LINENUM%}); Pet.Free;
  try
    Shows('raise EAccessViolation', {$I %LINENUM%} + 1);
    Pet.Legs := 1;
  except
    Shows('except', {$I %LINENUM%});
  end;
  try
    Shows('raise EConvertError', {$I %LINENUM%} + 1);
    StrToInt('four');
  except
  end;
  Shows('except', 0);
  Pet := TPet.Create;
  Pet.Free;
  try
    Shows('Pet is freed a second time', {$I %LINENUM%} + 2);
    Shows('raise EAccessViolation', {$I %LINENUM%} + 1);
    Pet.Free;
  except
    on EAccessViolation do Shows('except', {$I %LINENUM%});
  end;
end;

procedure Storage;
var
  Pooled: TPooled;
begin
  TSingleton.Create;
  TSingleton.Create.Free;
  Pooled := TPooled.Create;
  Pooled.Free;
  Pooled := TPooled.Create;
  Pooled.Free;
end;

procedure Endings;
var
  Holder: THolder;
begin
  TUnclean.Create.Free;
  Holder := THolder.Create;
  Holder.Part := TStubborn.Create;
  try
    Holder.Free;
  except
  end;
end;

procedure Computes;
var
  Pet: TPet;
  I: Integer;
  Sum: Int64 = 0;
begin
  Pet := TPet.Create;
  for I := 1 to 50000000 do
    Inc(Sum, I);
  Pet.Legs := Sum mod 7; Shows('Pet.Legs = ' + IntToStr(Sum mod 7), 0);
  Pet.Free;
end;

begin
  case ParamStr(1) of
    'values': Values;
    'counts': Counts;
    'faults': Faults;
    'storage': Storage;
    'endings': Endings;
    'computes': Computes;
  else
    Halt(2);
  end;
end.
