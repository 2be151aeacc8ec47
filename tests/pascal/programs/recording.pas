{ Ways to run and to end. Usage: recording SCENE }
program recording;

uses cthreads, {$ifndef TWIN}Lifeline,{$endif} BaseUnix, Classes, SysUtils;

{$I report.inc}

type
  TThing = class(TTraceable)
    Number: Integer;
    constructor Create(Fails: Boolean);
  end;

  TWorker = class(TThread)
    procedure Execute; override;
  end;

constructor TThing.Create(Fails: Boolean);
begin
  if Fails then
    raise Exception.Create('no thing');
end;

procedure TWorker.Execute;
var
  I: Integer;
begin
  for I := 1 to 50 do
    try
      TThing.Create(Odd(I)).Free;
    except
      on E: Exception do
        Continue;
    end;
end;

procedure Threads;
var
  Workers: array[1..4] of TWorker;
  I: Integer;
begin
  for I := 1 to 4 do
    Workers[I] := TWorker.Create(False);
  for I := 1 to 4 do
  begin
    Workers[I].WaitFor;
    Workers[I].Free;
  end;
end;

procedure Prints;
var
  I: Integer;
begin
  Write('"quoted" \ ', #9, 12, ' ');
  for I := 1 to 3 do
    WriteLn(StringOfChar('x', 252 + I) + 'é€é€');
  WriteLn(StdErr, 'trouble');
  Halt(3);
end;

procedure Forks;
var
  Child: TPid;
begin
  Child := FpFork;
  TThing.Create(False).Free;
  if Child <> 0 then
    FpWaitPid(Child, nil, 0);
end;

begin
  if ParamStr(1) = 'threads' then Threads;
  if ParamStr(1) = 'prints' then Prints;
  if ParamStr(1) = 'forks' then Forks;
  if ParamStr(1) = 'unhandled' then TThing.Create(True);
  while ParamStr(1) = 'forever' do
    TThing.Create(False).Free;
  if ParamStr(1) = 'waits' then
  begin
    TThing.Create(False);
    WriteLn('ready');
    Flush(Output);
    Sleep(60000);
  end;
end.
