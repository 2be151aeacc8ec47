{ Ends while one object is alive and another is being constructed. ENDING in the environment says
  how. }
program pascal;

uses Lifeline, BaseUnix, SysUtils;

type
  Thing = class(TTraceable)
    Number: Integer;
    constructor Create(ANumber: Integer);
  end;

  Last = class(TTraceable)
    constructor Create;
  end;

var
  Ending: string;

constructor Thing.Create(ANumber: Integer);
begin
  Number := ANumber;
end;

procedure Churn(Count: Integer);
var
  I: Integer;
begin
  for I := 1 to Count do
    Thing.Create(2).Free;
end;

function Recurse(Depth: Integer): Integer;
var
  Room: array[0..4095] of Byte;
begin
  Room[0] := 0;
  Result := Recurse(Depth + 1) + Room[0];
end;

procedure StartChild;
var
  Parent: TPid;
  Arguments: array[0..2] of PChar;
begin
  Parent := FpGetPid;
  if FpFork <> 0 then
  begin
    if Ending <> 'orphan' then
      FpWait(Parent);
    Exit;
  end;
  while (Ending = 'orphan') and (FpGetPPid = Parent) do
    Sleep(1);
  Arguments[0] := argv[0];
  Arguments[1] := 'child';
  Arguments[2] := nil;
  if Ending <> 'fork' then
    FpExecv(argv[0], @Arguments[0]);
  Churn(100);
  Halt(0);
end;

constructor Last.Create;
begin
  if Ending = 'kill' then FpKill(FpGetPid, SIGKILL);
  if Ending = 'segfault' then PInteger(nil)^ := 1;
  if Ending = 'abort' then FpKill(FpGetPid, SIGABRT);
  if Ending = 'throw' then raise Exception.Create('nobody catches this');
  if Ending = 'overflow' then Recurse(0);
  if Ending = 'loop' then
    repeat until False;
  if Ending = 'events' then Churn(MaxInt);
  while Ending = 'output' do
    WriteLn('flood': 999);
  if Ending = 'long' then Churn(500);
  if (Ending = 'fork') or (Ending = 'exec') or (Ending = 'orphan') then StartChild;
  if Ending = 'child' then FileClose(FileCreate('child-ran'));
end;

var
  Kept: Thing;
begin
  Ending := ParamStr(1);
  if Ending = '' then
    Ending := GetEnvironmentVariable('ENDING');
  if Ending = 'child' then Churn(1);
  Kept := Thing.Create(1);
  Last.Create.Free;
  Kept.Free;
end.
