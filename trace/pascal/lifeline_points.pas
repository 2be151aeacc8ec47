{ Lists the throw points, and raises at the one that LIFELINE_THROW_AT names. docs/throwing.md
  describes them. A trap's handler cannot raise, so it changes the registers to those of a call
  from the top frame to a routine that does. }
unit lifeline_points;

{$I lifeline.inc}{$D-}

interface

uses BaseUnix, lifeline_code;

var
  { Whether the main program's statements are running, and no unit's initialization or
    finalization. }
  MainIsRunning: Boolean = False;

{ Each of these returns whether it has sent the program off to raise. }

{ Routine is about to be entered. If it is AfterConstruction, the outermost constructor ends. }
function PassCall(Routine: PRoutine; var Registers: TSigContext): Boolean;

{ The top frame has just been entered. }
function PassEntry(var Registers: TSigContext): Boolean;

{ The top frame is about to return, by the instruction at Address. }
function PassExit(Address: PByte; var Registers: TSigContext): Boolean;

implementation

uses lifeline_events, lifeline_frames, lifeline_injected;

const
  // Points do not count towards the limit on events, so they have one of their own.
  MostPoints = 10000;

var
  Passed: Integer = 0;
  Message: ShortString;

function ChosenPoint: Int64;
var
  Error: Word;
begin
  Val(StrPas(FpGetEnv(PChar('LIFELINE_THROW_AT'))), Result, Error);
  if Error <> 0 then
    Result := 0;
end;

{ Lists a point in the top frame, and returns whether it is the chosen one. }
function ListPoint(const Name: ShortString; Place: TPlace): Boolean;
var
  What: ShortString;
begin
  if not MainIsRunning or (ThreadNumber <> 0) or (Passed > MostPoints) then
    Exit(False);
  Inc(Passed);
  What := StepNames[Top^.Step] + ' of ' + Name;
  if Top^.Step = stConstructor then
    What := 'the ' + What;
  if Top^.Routine^.RowCount = 0 then
    Place := Top^.Site;
  OpenEvent('point');
  if Passed > MostPoints then
    AddFlag('more', True)
  else
  begin
    AddText('what', What);
    AddPlace(Place);
  end;
  WriteUncounted;
  Result := (Passed <= MostPoints) and (Passed = ChosenPoint);
  if not Result then
    Exit;
  Message := 'injected in ' + What;
  InjectedAt := Place;
end;

procedure RaiseInjected;
begin
  raise NewInjected(Message);
end;

{ As if the top frame had called RaiseInjected from just before Address. }
procedure Divert(Address: PByte; var Registers: TSigContext);
begin
  Registers.rbp := PtrUInt(Top^.Base);
  Registers.rsp := PtrUInt(Top^.Base - Top^.Routine^.FrameSize - SizeOf(Pointer));
  PPointer(Registers.rsp)^ := Address;
  Registers.rip := PtrUInt(@RaiseInjected);
end;

function ConstructorName: ShortString;
begin
  if (Top^.Level = nil) or (Top^.Level = RootClass) then
    Result := Top^.Life^.Actual.ClassName
  else
    Result := LevelName(Top^.Level);
end;

function PassCall(Routine: PRoutine; var Registers: TSigContext): Boolean;
const
  NotFinished = -1;
var
  Finished: PPtrInt;
begin
  if (Routine^.Step <> stAfterConstruction) or (Top = nil) or (Top^.Step <> stConstructor) or
    not Top^.IsOutermost or (Top^.State <> ssOpen) then
    Exit(False);
  Finished := PPtrInt(Top^.Base + Top^.Routine^.FinishedOffset);
  Result := (Finished^ = 1) and ListPoint(ConstructorName, CallSite);
  if not Result then
    Exit;
  // The compiler's handler would otherwise take it for a raise in AfterConstruction.
  Finished^ := NotFinished;
  Divert(ReturnAddress(Top), Registers);
end;

function PassEntry(var Registers: TSigContext): Boolean;
begin
  Result := (Top^.Step = stNewInstance) and (Top^.Cause = caCreate) and
    ListPoint(Top^.Life^.Actual.ClassName, PlaceAt(Top^.Routine, Top^.Routine^.Start));
  if not Result then
    Exit;
  PQWord(Top^.Base)^ := Registers.rbp; // The routine has yet to open its frame.
  Divert(Top^.Routine^.Start + 1, Registers);
end;

function PassExit(Address: PByte; var Registers: TSigContext): Boolean;
var
  Place: TPlace;
begin
  Result := False;
  if (Top^.State <> ssOpen) or (Top^.Life = nil) then
    Exit;
  Place := PlaceAt(Top^.Routine, Address);
  case Top^.Step of
    // TObject's constructor is empty, and handing on to it is no point.
    stConstructor:
      Result := not Top^.IsOutermost and (Top^.Level <> RootClass) and
        ListPoint(ConstructorName, Place);
    stAfterConstruction, stBeforeDestruction:
      Result := not (Top^.Cause in [caUnknown, caInherited]) and
        ListPoint(Top^.Life^.Actual.ClassName, Place);
  end;
  if Result then
    Divert(Address + 1, Registers);
end;

end.
