{ Breakpoints that the program sets in its own x86-64 code, in memory.

  A lasting trap stays in place, and its handler does the work of the instruction that it covers,
  so no thread can slip past. That is possible for the few instructions that start and end a
  routine. A line's trap covers any instruction: it is lifted for one step and put back. }
unit lifeline_traps;

{$I lifeline.inc}{$D-}

interface

uses BaseUnix, lifeline_code, lifeline_events;

type
  TTrapKind = (tkLine, tkEntry, tkExit, tkMainEnd, tkCatch, tkFree, tkRaise, tkReraise, tkDone,
    tkOlderDone, tkJump, tkHalt);

  PTrap = ^TTrap;
  TTrap = record
    Next: PTrap;
    Address: PByte;
    Covered: array[0..7] of Byte;
    Kind: TTrapKind;
    Routine: PRoutine;
    Place: TPlace;
  end;

  { Returns whether a line's trap is still wanted. It may send the program elsewhere. }
  TTrapHandler = function(Trap: PTrap; var Registers: TSigContext): Boolean;

{ Plans a trap, unless Address has one. False if the instruction there cannot be covered. }
function AddTrap(Kind: TTrapKind; Address: PByte; Routine: PRoutine; const Place: TPlace): Boolean;

{ Sets the planned traps. False, with none set, if the code cannot be written to. }
function SetTraps(Handler: TTrapHandler): Boolean;

{ The size of the instruction at Code if it makes room on the stack, and else zero. }
function DecodeReserve(Code: PByte; out Room: PtrInt): Integer;

{ Where the instruction at Code calls to; nil if it is no direct call. }
function CallTarget(Code: PByte): Pointer;

implementation

uses Syscall, lifeline_arena;

const
  Breakpoint = $CC;
  SingleStep = $100;
  BucketCount = 4093;
  PageSize = 4096;

var
  Buckets: array[0..BucketCount - 1] of PTrap;
  Lowest: PByte = nil;
  Highest: PByte = nil;
  OnTrap: TTrapHandler;

threadvar
  Lifted: PTrap;

function TrapAt(Address: PByte): PTrap;
begin
  Result := Buckets[PtrUInt(Address) mod BucketCount];
  while (Result <> nil) and (Result^.Address <> Address) do
    Result := Result^.Next;
end;

function DecodeReserve(Code: PByte; out Room: PtrInt): Integer;
begin
  Room := 0;
  Result := 0;
  if PCardinal(Code)^ = $24648D48 then // lea rsp, [rsp + 8 bits]
  begin
    Room := -PShortInt(Code + 4)^;
    Result := 5;
  end
  else if PCardinal(Code)^ = $24A48D48 then // lea rsp, [rsp + 32 bits]
  begin
    Room := -PLongInt(Code + 4)^;
    Result := 8;
  end;
end;

function CallTarget(Code: PByte): Pointer;
begin
  Result := nil;
  if Code^ = $E8 then
    Result := Code + 5 + PLongInt(Code + 1)^;
end;

{ Does what the covered instruction would do, or with no Registers only says whether it could. }
function Perform(Trap: PTrap; Registers: PSigContext): Boolean;
var
  Code: PByte;
  Room: PtrInt;
  Size: Integer;

  procedure Push(Value: QWord);
  begin
    Dec(Registers^.rsp, SizeOf(Value));
    PQWord(Registers^.rsp)^ := Value;
  end;

begin
  Code := @Trap^.Covered;
  Size := DecodeReserve(Code, Room);
  if Code^ in [$53, $55, $5D] then
    Size := 1
  else if Code^ = $E8 then
    Size := 5
  else if (PCardinal(Code)^ and $FFFFFF = $EC8948) or (PCardinal(Code)^ and $FFFFFF = $1F8B48) then
    Size := 3;
  Result := Size > 0;
  if not Result or (Registers = nil) then
    Exit;
  Registers^.rip := PtrUInt(Trap^.Address + Size);
  case Code^ of
    $53: Push(Registers^.rbx);
    $55: Push(Registers^.rbp);
    $5D: // pop rbp
      begin
        Registers^.rbp := PQWord(Registers^.rsp)^;
        Inc(Registers^.rsp, SizeOf(QWord));
      end;
    $E8: // call
      begin
        Push(Registers^.rip);
        Registers^.rip := QWord(Int64(Registers^.rip) + PLongInt(Code + 1)^);
      end;
  else
    case Code[1] of
      $89: Registers^.rsp := Registers^.rbp;
      $8B: Registers^.rbx := PQWord(Registers^.rdi)^;
    else
      Dec(Registers^.rsp, Room);
    end;
  end;
end;

function AddTrap(Kind: TTrapKind; Address: PByte; Routine: PRoutine; const Place: TPlace): Boolean;
var
  Trap: PTrap;
begin
  if TrapAt(Address) <> nil then
    Exit(True);
  Trap := Allocate(SizeOf(TTrap));
  Trap^.Address := Address;
  Move(Address^, Trap^.Covered, SizeOf(Trap^.Covered));
  Trap^.Kind := Kind;
  Trap^.Routine := Routine;
  Trap^.Place := Place;
  Trap^.Next := Buckets[PtrUInt(Address) mod BucketCount];
  Buckets[PtrUInt(Address) mod BucketCount] := Trap;
  if (Lowest = nil) or (Address < Lowest) then
    Lowest := Address;
  if Address > Highest then
    Highest := Address;
  Result := (Kind = tkLine) or Perform(Trap, nil);
end;

{ A trap that is the program's own ends it, as it would untraced. }
procedure PassOn;
var
  Action: SigActionRec;
begin
  Action := Default(SigActionRec);
  FpSigAction(SIGTRAP, @Action, nil);
  FpKill(FpGetPid, SIGTRAP);
end;

procedure HandleSignal(Signal: LongInt; Info: PSigInfo; Registers: PSigContext); cdecl;
var
  Trap: PTrap;
  IsWanted: Boolean;
begin
  if Registers^.eflags and SingleStep <> 0 then
  begin
    Registers^.eflags := Registers^.eflags and not QWord(SingleStep);
    if Lifted <> nil then
      Lifted^.Address^ := Breakpoint;
    Lifted := nil;
    Exit;
  end;
  Trap := TrapAt(PByte(Registers^.rip - 1));
  if Trap = nil then
  begin
    PassOn;
    Exit;
  end;
  IsWanted := OnTrap(Trap, Registers^);
  if (PByte(Registers^.rip - 1) <> Trap^.Address) or Perform(Trap, Registers) then
    Exit;
  Trap^.Address^ := Trap^.Covered[0];
  Dec(Registers^.rip);
  if IsWanted then
  begin
    Lifted := Trap;
    Registers^.eflags := Registers^.eflags or SingleStep;
  end;
end;

function SetTraps(Handler: TTrapHandler): Boolean;
var
  Action: SigActionRec;
  Start: PtrUInt;
  Trap, First: PTrap;
begin
  Start := PtrUInt(Lowest) and not PtrUInt(PageSize - 1);
  Result := Do_SysCall(syscall_nr_mprotect, TSysParam(Start),
    TSysParam(PtrUInt(Highest) - Start + 1), PROT_READ or PROT_WRITE or PROT_EXEC) = 0;
  if not Result then
    Exit;
  OnTrap := Handler;
  Action := Default(SigActionRec);
  Action.sa_handler := @HandleSignal;
  Action.sa_flags := SA_SIGINFO;
  FpSigFillSet(Action.sa_mask);
  FpSigAction(SIGTRAP, @Action, nil);
  for First in Buckets do
  begin
    Trap := First;
    while Trap <> nil do
    begin
      Trap^.Address^ := Breakpoint;
      Trap := Trap^.Next;
    end;
  end;
end;

end.
