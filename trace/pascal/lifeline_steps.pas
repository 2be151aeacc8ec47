{ Turns the entries and exits of routines into the steps of an object's life.

  The compiler puts the calls of NewInstance and AfterConstruction inside the outermost
  constructor, and those of BeforeDestruction and FreeInstance inside the outermost destructor. The
  steps "constructor" and "destructor" are what lies between: the code that the user wrote. }
unit lifeline_steps;

{$I lifeline.inc}{$D-}

interface

uses lifeline_code, lifeline_frames;

{ Frame, which has just been pushed, starts Step. Instance is its Self. Mode is the hidden
  parameter of constructors and destructors: zero inside a chain, and otherwise
    constructor:  1 to make an object, -1 on one that exists
    destructor:   1 to start with BeforeDestruction, -1 after a constructor has raised. }
procedure Enter(Frame: PFrame; Step: TStep; Instance: Pointer; Mode: PtrInt);

{ The top frame returns. Returned is its result, if it is a NewInstance. }
procedure Leave(Returned: Pointer);

{ An exception leaves the top frame. }
procedure Unwind;

{ Init and cleanup. They say when they start and end, with or without the probe. }
procedure EnterInit(Actual: TClass; Storage: Pointer);
procedure EnterCleanup(Instance: Pointer);

implementation

uses lifeline_events, lifeline_objects;

const
  CauseNames: array[TCause] of string[19] = ('', 'create', 'inherited', 'existing-instance',
    'free', 'failed-construction', 'count-zero');

{ The compiler's own routines, such as a unit's finalization, have no name to show. }
function IsHidden(Frame: PFrame): Boolean;
begin
  Result := (Frame^.Step = stNone) and (Frame^.Routine <> MainRoutine) and
    ((Frame^.Routine = nil) or (Frame^.Routine^.RowCount = 0) or
    (Pos('_$', Frame^.Routine^.Name^) > 0));
end;

{ The compiler puts a "$" before the name of an operator and of a class constructor. }
function FunctionName(Routine: PRoutine): ShortString;
var
  IsMarked: Boolean;
  Name: ShortString;
begin
  IsMarked := Pos('$', Routine^.Name^) = 1;
  Name := BareName(Copy(Routine^.Name^, 1 + Ord(IsMarked), High(Name)));
  if Routine = MainRoutine then
    Result := 'main'
  else if Routine^.Owner <> nil then
    Result := Routine^.Owner^.Name^ + '.' + Name
  else if IsMarked then
    Result := 'operator ' + Name
  else
    Result := Name;
end;

procedure AddLevel(Frame: PFrame);
begin
  if (Frame^.Level = nil) and (Frame^.Routine <> nil) then
    Frame^.Level := LevelOf(Frame^.Life^.Actual, Frame^.Routine^.Owner);
  if Frame^.Level <> nil then
    AddText('class', LevelName(Frame^.Level))
  else
    AddText('class', Frame^.Routine^.Owner^.Name^);
end;

procedure OpenSpan(Frame: PFrame);
begin
  Frame^.State := ssClosed;
  if IsHidden(Frame) then
    Exit;
  Frame^.State := ssOpen;
  if Frame^.Step = stNone then
  begin
    OpenEvent('call');
    AddText('function', FunctionName(Frame^.Routine));
  end
  else
  begin
    OpenEvent('begin');
    AddText('step', StepNames[Frame^.Step]);
    AddLevel(Frame);
    AddText('cause', CauseNames[Frame^.Cause]);
  end;
  if Frame^.Life <> nil then
    AddNumber('id', Frame^.Life^.Id);
  AddPlace(Frame^.Site);
  WriteEvent;
  if (Frame^.Routine <> nil) and (Frame^.Routine^.RowCount > 0) then
  begin
    OpenEvent('body');
    AddPlace(Frame^.Routine^.Rows^.Place);
    WriteEvent;
  end;
end;

procedure CloseSpan(Frame: PFrame; Unwound: Boolean);
begin
  if Frame^.State = ssOpen then
  begin
    if Frame^.Step = stNone then
      OpenEvent('return')
    else
      OpenEvent('end');
    AddFlag('unwound', Unwound);
    WriteEvent;
  end;
  Frame^.State := ssClosed;
end;

function CallerRuns(Frame: PFrame; Step: TStep): Boolean;
begin
  Result := (Frame^.Caller <> nil) and (Frame^.Caller^.Step = Step) and
    (Frame^.Caller^.Life = Frame^.Life);
end;

{ Whether the caller is the same step, at a level further from TObject. }
function IsHandedOn(Frame: PFrame): Boolean;
begin
  if not CallerRuns(Frame, Frame^.Step) or (Frame^.Routine = nil) then
    Exit(False);
  Frame^.Level := LevelOf(Frame^.Life^.Actual, Frame^.Routine^.Owner);
  Result := (Frame^.Level <> nil) and (Frame^.Caller^.Level <> nil) and
    (Frame^.Caller^.Level <> Frame^.Level) and Frame^.Caller^.Level.InheritsFrom(Frame^.Level);
end;

{ The call of Frame was put into its caller by the compiler, so both have the same reason. }
procedure TakeOver(Frame: PFrame);
begin
  Frame^.Cause := Frame^.Caller^.Cause;
  Frame^.Site := Frame^.Caller^.Site;
end;

function IsWaitingConstructor(Frame: PFrame): Boolean;
begin
  Result := (Frame <> nil) and (Frame^.Step = stConstructor) and (Frame^.State = ssWaiting);
end;

function AwaitsStorage(Frame: PFrame; Actual: TClass): Boolean;
begin
  Result := (Frame <> nil) and (Frame^.Step = stNewInstance) and (Frame^.Life^.Actual = Actual) and
    (Frame^.Life^.Address = nil);
end;

{ An override may leave the work to a routine of its own. }
function FrameAwaitingStorage(Frame: PFrame; Actual: TClass): PFrame;
begin
  Result := Frame^.Caller;
  while (Result <> nil) and (Result^.Step = stNone) do
    Result := Result^.Caller;
  if not AwaitsStorage(Result, Actual) then
    Result := nil;
end;

procedure EnterNewInstance(Frame: PFrame; Actual: TClass);
begin
  if IsWaitingConstructor(Frame^.Caller) then
  begin
    Frame^.Life := NewLife(Actual, Destination(Frame^.Caller^.Caller));
    TakeOver(Frame);
  end
  else if AwaitsStorage(Frame^.Caller, Actual) then
    Frame^.Life := Frame^.Caller^.Life
  else
    Frame^.Life := NewLife(Actual, '');
end;

procedure EnterAfterConstruction(Frame: PFrame);
var
  Caller: PFrame;
begin
  Caller := Frame^.Caller;
  if CallerRuns(Frame, stConstructor) and Caller^.IsOutermost and
    (PPtrInt(Caller^.Base + Caller^.Routine^.FinishedOffset)^ = 1) then
  begin
    CloseSpan(Caller, False);
    TakeOver(Frame);
  end;
end;

procedure EnterDestructor(Frame: PFrame; Mode: PtrInt);
begin
  if Mode = 0 then
    Exit;
  Frame^.Cause := caFree;
  if Frame^.Life^.CountRanOut then
    Frame^.Cause := caCountZero;
  if Frame^.Life^.HookFailed then
    Frame^.Cause := caUnknown;
  if Mode < 0 then
    Frame^.Cause := caFailedConstruction;
  if CallerRuns(Frame, stConstructor) and (Frame^.Caller^.Routine^.Rescue <> nil) and
    (ReturnAddress(Frame^.Caller) > Frame^.Caller^.Routine^.Rescue) then
  begin
    CloseSpan(Frame^.Caller, True);
    Frame^.Cause := caFailedConstruction;
    Frame^.Site := Frame^.Caller^.Site;
  end;
  Frame^.Life^.HookFailed := False;
  Frame^.Life^.CountRanOut := False;
end;

procedure EnterOnInstance(Frame: PFrame; Mode: PtrInt);
begin
  if Frame^.Step = stFreeInstance then
    Frame^.Life^.MayBeGone := True;
  case Frame^.Step of
    stConstructor:
      if Mode <> 0 then
        Frame^.Cause := caExistingInstance;
    stAfterConstruction: EnterAfterConstruction(Frame);
    stBeforeDestruction:
      if CallerRuns(Frame, stDestructor) and (Frame^.Caller^.State = ssWaiting) then
        TakeOver(Frame);
    stDestructor: EnterDestructor(Frame, Mode);
    stFreeInstance:
      if CallerRuns(Frame, stDestructor) and Frame^.Caller^.IsOutermost then
      begin
        CloseSpan(Frame^.Caller, False);
        TakeOver(Frame);
      end;
  end;
end;

{ Storage that is held back is nobody else's, so a call on it is a call on the dead object. }
function FreedAt(Instance: Pointer): PLife;
begin
  Result := LifeAt(Instance);
  if (Result <> nil) and not Result^.HeldBack then
    Result := nil;
end;

procedure Enter(Frame: PFrame; Step: TStep; Instance: Pointer; Mode: PtrInt);
var
  OnClass: Boolean;
begin
  OnClass := (Step = stNewInstance) or ((Step = stConstructor) and (Mode = 1));
  if OnClass and (Instance <> nil) and TClass(Instance).InheritsFrom(RootClass) then
    Frame^.Step := Step
  else if not OnClass and ((Frame^.Routine = nil) or (Frame^.Routine^.SelfOffset <> 0)) then
    Frame^.Life := LivingAt(Instance);
  if Frame^.Life <> nil then
    Frame^.Step := Step;
  Frame^.IsOutermost := (Step in [stConstructor, stDestructor]) and (Mode <> 0);

  if Frame^.Step = stNewInstance then
    EnterNewInstance(Frame, TClass(Instance))
  else if Frame^.Life <> nil then
    EnterOnInstance(Frame, Mode)
  else if Frame^.Step = stConstructor then
    Frame^.Cause := caCreate
  else if not OnClass and (Frame^.Routine <> nil) and (Frame^.Routine^.SelfOffset <> 0) then
    Frame^.Life := FreedAt(Instance);
  if (Frame^.Step <> stNone) and (Frame^.Cause = caUnknown) and IsHandedOn(Frame) then
    Frame^.Cause := caInherited;
  if not (Frame^.Step in [stConstructor, stDestructor]) or (Mode <> 1) then
    OpenSpan(Frame);
end;

{ An override of NewInstance may return an object that exists already, or none. }
procedure LeaveNewInstance(Life: PLife; Returned: Pointer);
var
  Made: PLife;
begin
  Made := LivingAt(Returned);
  if (Life^.Address = nil) and (Returned <> nil) and (Made = nil) then
  begin
    GiveStorage(Life, Returned);
    Made := Life;
  end;
  if Life^.Address = nil then
  begin
    OpenEvent('unmade');
    AddNumber('id', Life^.Id);
    WriteEvent;
  end;
  if not IsWaitingConstructor(Top) then
    Exit;
  Top^.Life := Made;
  if Made <> Life then
    Top^.Cause := caUnknown;
  if Made <> nil then
    OpenSpan(Top)
  else
    Top^.State := ssClosed;
end;

procedure LeaveFreeInstance(Life: PLife);
begin
  if Life^.CleanedUp or IsIntact(Life) then
    Exit;
  Life^.CleanedUp := True;
  StopWatching(Life);
  OpenEvent('gone');
  AddNumber('id', Life^.Id);
  WriteEvent;
end;

procedure Leave(Returned: Pointer);
var
  Frame: TFrame;
begin
  CloseSpan(Top, False);
  Frame := Top^;
  PopFrame;
  Frame.Caller := Top;
  case Frame.Step of
    stNewInstance:
      if not CallerRuns(@Frame, stNewInstance) then
        LeaveNewInstance(Frame.Life, Returned);
    stConstructor:
      if Frame.IsOutermost and (Frame.Life <> nil) and (Frame.Life^.Earlier <> nil) then
        Frame.Life^.Earlier^.Replaced := True;
    stBeforeDestruction:
      if CallerRuns(@Frame, stDestructor) and (Top^.State = ssWaiting) then
        OpenSpan(Top);
    stCleanup: StopWatching(Frame.Life);
    stFreeInstance: LeaveFreeInstance(Frame.Life);
  end;
end;

procedure Unwind;
begin
  // With no constructor in sight, the destructor that follows cannot be told from a Free.
  if Top^.Step = stAfterConstruction then
    Top^.Life^.HookFailed := True;
  if Top^.Step = stCleanup then
  begin
    StopWatching(Top^.Life);
    Top^.Life^.CleanedUp := False;
  end;
  CloseSpan(Top, True);
  PopFrame;
end;

function PushBuiltIn(Step: TStep): PFrame;
begin
  NoticeChanges;
  Result := PushFrame(nil, nil);
  Result^.Step := Step;
  Result^.Level := RootClass;
end;

procedure EnterInit(Actual: TClass; Storage: Pointer);
var
  Frame, Maker: PFrame;
begin
  Frame := PushBuiltIn(stInit);
  Maker := FrameAwaitingStorage(Frame, Actual);
  if Maker <> nil then
    Frame^.Life := Maker^.Life
  else
    Frame^.Life := NewLife(Actual, '');
  GiveStorage(Frame^.Life, Storage);
  OpenSpan(Frame);
end;

procedure EnterCleanup(Instance: Pointer);
var
  Frame: PFrame;
begin
  Frame := PushBuiltIn(stCleanup);
  Frame^.Life := LivingAt(Instance);
  if Frame^.Life = nil then
    Frame^.Step := stNone
  else
    Frame^.Life^.CleanedUp := True;
  OpenSpan(Frame);
end;

end.
