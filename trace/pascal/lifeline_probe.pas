{ Sees what no base class can: the start and the end of each of the user's routines, each line,
  and each raise and handler. It relies on the code that Free Pascal 3.2 makes without
  optimization, and checks for it before it changes anything. }
unit lifeline_probe;

{$I lifeline.inc}{$D-}

interface

{ False, with nothing changed, if the program is not compiled as the probe needs it. }
function StartProbe: Boolean;

implementation

uses BaseUnix, lifeline_code, lifeline_dwarf, lifeline_events, lifeline_frames, lifeline_objects,
  lifeline_output, lifeline_points, lifeline_raises, lifeline_sources, lifeline_steps,
  lifeline_traps;

// Only their addresses are used.
procedure RtlRaise; external name 'FPC_RAISEEXCEPTION';
procedure RtlReraise; external name 'FPC_RERAISE';
procedure RtlRaiseNested; external name 'FPC_RAISE_NESTED';
procedure RtlCatches; external name 'FPC_CATCHES';
procedure RtlPopObject; external name 'FPC_POPOBJECTSTACK';
procedure RtlPopSecondObject; external name 'FPC_POPSECONDOBJECTSTACK';
procedure RtlPopHandler; external name 'FPC_POPADDRSTACK';
procedure RtlSetJump; external name 'FPC_SETJMP';
procedure RtlLongJump; external name 'FPC_LONGJMP';
procedure RtlExit; external name 'FPC_DO_EXIT';

const
  LinesForAChange = 20;
  CallSize = 5;
  JumpIfZero = 4;
  JumpUnlessZero = 5;

var
  MainHasStarted: Boolean = False;

procedure NoteFree(Instance: Pointer; const Place: TPlace);
var
  Life: PLife;
begin
  Life := LifeAt(Instance);
  if (Instance <> nil) and ((Life = nil) or not Life^.HeldBack) then
    Exit;
  OpenEvent('free');
  if Instance <> nil then
    AddNumber('id', Life^.Id);
  AddPlace(Place);
  WriteEvent;
end;

procedure Dispatch(Trap: PTrap; var Registers: TSigContext);
var
  Routine: PRoutine;
  IsRunning: Boolean;
begin
  Routine := Trap^.Routine;
  // The main program was entered before any unit could set a trap.
  if (Routine = MainRoutine) and not MainHasStarted then
  begin
    MainHasStarted := True;
    MainIsRunning := True;
    Enter(PushFrame(Routine, PByte(Registers.rbp)), stNone, nil, 0);
  end;
  // A look at Halt would add to the steps.
  if (Trap^.Kind <> tkHalt) and NoticeChanges and FollowsLines(Routine) then
    Dec(Routine^.QuietLines, LinesForAChange);
  IsRunning := (Top <> nil) and (Top^.Routine = Routine) and (Top^.Base = PByte(Registers.rbp));
  case Trap^.Kind of
    tkEntry:
      if not PassCall(Routine, Registers) then
      begin
        CaptureOutput;
        Enter(PushFrame(Routine, PByte(Registers.rsp) - SizeOf(Pointer)), Routine^.Step,
          Pointer(Registers.rdi), PtrInt(Registers.rsi));
        PassEntry(Registers);
      end;
    tkExit, tkMainEnd:
      if IsRunning and not PassExit(Trap^.Address, Registers) then
        Leave(Pointer(Registers.rax));
    tkLine:
      if IsRunning then
      begin
        Top^.Running := Trap^.Place;
        Inc(Routine^.QuietLines, Ord(FollowsLines(Routine)));
      end;
    tkCatch: NoteCatch(Trap^.Place);
    tkFree: NoteFree(Pointer(Registers.rdi), Trap^.Place);
    tkRaise: NoteRaise(TObject(Registers.rdi), PByte(Registers.rsi));
    tkReraise: NoteReraise;
    tkDone: NoteDone;
    tkOlderDone: NoteOlderDone;
    tkJump: NoteJump(PJmp_buf(Registers.rdi)^);
    tkHalt: MainIsRunning := False;
  end;
end;

function HandleTrap(Trap: PTrap; var Registers: TSigContext): Boolean;
begin
  Result := Acquire;
  if not Result then
  begin
    StopFollowingLines(Trap^.Routine);
    Exit;
  end;
  Dispatch(Trap, Registers);
  Result := FollowsLines(Trap^.Routine);
  Release;
end;

{ Finds a test of a register followed by a jump on Condition, among the few instructions at Code.
  Returns where it jumps to, or nil, and moves Code past it. }
function TakeBranch(var Code: PByte; Condition: Byte): PByte;
const
  TestRax = $C085;
  Reach = 12;
var
  I: Integer;
begin
  for I := 0 to Reach do
    if PWord(Code + I)^ = TestRax then
      if Code[I + 2] = $70 + Condition then
      begin
        Inc(Code, I + 4);
        Exit(Code + PShortInt(Code)[-1]);
      end
      else if (Code[I + 2] = $0F) and (Code[I + 3] = $80 + Condition) then
      begin
        Inc(Code, I + 8);
        Exit(Code + PLongInt(Code)[-1]);
      end;
  Result := nil;
end;

{ The statements of a handler run inside a hidden try block, which ends the old exception if they
  raise a new one. If the setjmp at Call opens such a block, returns where they start. }
function HandlerAfter(Routine: PRoutine; Call: PByte): PByte;
var
  Landing: PByte;
begin
  Result := Call + CallSize;
  Landing := TakeBranch(Result, JumpUnlessZero);
  if not Holds(Routine, Landing) or (CallTarget(Landing) <> Pointer(@RtlPopHandler)) then
    Exit(nil);
  Inc(Landing, CallSize);
  if (TakeBranch(Landing, JumpIfZero) = nil) or
    (CallTarget(Landing) <> Pointer(@RtlRaiseNested)) then
    Result := nil;
end;

{ The word "except" has no code, so the handler's first statement stands in. If that starts no row,
  it shares one with the test of "on E: T do". }
function HandlerPlace(Routine: PRoutine; Call, Statements: PByte): TPlace;
const
  Reach = 56;
var
  I: Integer;
begin
  for I := 0 to Routine^.RowCount - 1 do
    if Routine^.Rows[I].Address = Statements then
      Exit(Routine^.Rows[I].Place);
  for I := CallSize to Reach do
    if Holds(Routine, Call - I) and (CallTarget(Call - I) = Pointer(@RtlCatches)) then
      Exit(PlaceAt(Routine, Call - I));
  Result := Nowhere;
end;

procedure PlanCalls(Routine: PRoutine);
var
  Code, Statements: PByte;
begin
  // Backwards, because a constructor's last handler is the compiler's.
  Code := Routine^.Stop - CallSize;
  while Code > Routine^.Start do
  begin
    if CallTarget(Code) = Pointer(@TObject.Free) then
      AddTrap(tkFree, Code, Routine, PlaceAt(Routine, Code))
    else if (CallTarget(Code) = Pointer(@RtlExit)) and (Routine = MainRoutine) then
      AddTrap(tkMainEnd, Code, Routine, Nowhere)
    else if CallTarget(Code) = Pointer(@RtlSetJump) then
    begin
      Statements := HandlerAfter(Routine, Code);
      if (Statements <> nil) and (Routine^.Step = stConstructor) and (Routine^.Rescue = nil) then
        Routine^.Rescue := Code
      else if Statements <> nil then
        AddTrap(tkCatch, Code, Routine, HandlerPlace(Routine, Code, Statements));
    end;
    Dec(Code);
  end;
end;

function PlanRoutine(Routine: PRoutine): Boolean;
const
  OpenFrame = $E5894855; // push rbp; mov rbp, rsp
  CloseFrame = $5DEC8948; // mov rsp, rbp; pop rbp
  PopAndReturn = $C35D;
var
  Last: PByte;
  I: Integer;
begin
  if (PCardinal(Routine^.Start)^ <> OpenFrame) or (PWord(Routine^.Stop - 2)^ <> PopAndReturn) then
    Exit(False);
  // Optimized code keeps these in registers.
  if ((Routine^.Step > stNewInstance) and (Routine^.SelfOffset = 0)) or
    ((Routine^.Step = stConstructor) and (Routine^.FinishedOffset = 0)) then
    Exit(False);
  DecodeReserve(Routine^.Start + 4, Routine^.FrameSize);
  Last := Routine^.Stop - 2;
  if PCardinal(Routine^.Stop - 5)^ = CloseFrame then
    Last := Routine^.Stop - 5
  else if Routine^.FrameSize <> 0 then
    Exit(False);
  Result := AddTrap(tkEntry, Routine^.Start, Routine, Nowhere) and
    AddTrap(tkExit, Last, Routine, Nowhere);
  PlanCalls(Routine);
  for I := 0 to Routine^.RowCount - 1 do
    if Routine^.Rows[I].Address < Last then
      AddTrap(tkLine, Routine^.Rows[I].Address, Routine, Routine^.Rows[I].Place);
end;

function PlanLibrary(Kind: TTrapKind; Entry: TProcedure; Distance: Integer = 0): Boolean;
begin
  Result := AddTrap(Kind, PByte(Entry) + Distance, nil, Nowhere);
end;

function PlanTraps: Boolean;
const
  FirstLoad = 8; // In longjmp: the first instruction that a trap can cover.
var
  Routine: PRoutine;
begin
  Result := False;
  Routine := Routines;
  while Routine <> nil do
  begin
    if not PlanRoutine(Routine) then
      Exit(False);
    Result := Result or (Routine^.Start = PVmt(RootClass)^.vNewInstance);
    Routine := Routine^.Next;
  end;
  Result := Result and (MainRoutine <> nil) and PlanLibrary(tkRaise, @RtlRaise) and
    PlanLibrary(tkReraise, @RtlReraise) and PlanLibrary(tkDone, @RtlPopObject) and
    PlanLibrary(tkOlderDone, @RtlPopSecondObject) and
    PlanLibrary(tkJump, @RtlLongJump, FirstLoad) and PlanLibrary(tkHalt, @RtlExit);
end;

function StartProbe: Boolean;
begin
  ReadDebugInformation;
  WriteSources;
  Result := {$ifdef VER3_2}PlanTraps and SetTraps(@HandleTrap){$else}False{$endif};
  if Result then
    WatchGlobals
  else
  begin
    MainRoutine := nil;
    Layouts := nil;
  end;
end;

end.
