{ Each thread's stack of running routines, with their variables. }
unit lifeline_frames;

{$I lifeline.inc}{$D-}

interface

uses lifeline_code, lifeline_events, lifeline_objects;

type
  { A constructor first calls NewInstance, and a destructor BeforeDestruction: until then it is
    waiting. At its end it calls AfterConstruction or FreeInstance: by then it is closed. }
  TSpanState = (ssWaiting, ssOpen, ssClosed);

  TCause = (caUnknown, caCreate, caInherited, caExistingInstance, caFree, caFailedConstruction,
    caCountZero);

  PFrame = ^TFrame;
  TFrame = record
    Caller: PFrame;
    Routine: PRoutine; // Nil without the probe.
    Base: PByte; // The frame pointer.
    Step: TStep;
    State: TSpanState;
    Cause: TCause;
    Life: PLife;
    Level: TClass;
    IsOutermost: Boolean; // Of a chain of constructors or destructors.
    Site: TPlace; // Where it was called from.
    Running: TPlace; // The line that it is on, while lines are followed.
    HasWatches: Boolean;
    Variables: PWatch;
  end;

threadvar
  Top: PFrame;

function PushFrame(Routine: PRoutine; Base: PByte): PFrame;
procedure PopFrame;

{ Where the routine of Frame goes on when the call that it is making returns. }
function ReturnAddress(Frame: PFrame): PByte;

{ The user's line whose call is running. }
function CallSite: TPlace;

{ Whether the probe stops at every line of Routine. }
function FollowsLines(Routine: PRoutine): Boolean;
procedure StopFollowingLines(Routine: PRoutine);

procedure WatchGlobals;

{ Writes what has changed since the last look, and says whether anything had. }
function NoticeChanges: Boolean;

{ The variable or field in which Frame stores the result of the call it is making, if its next
  instruction does just that. }
function Destination(Frame: PFrame): ShortString;

implementation

uses lifeline_arena;

const
  // Beyond this the routine is computing, and stopping at each line would make it crawl.
  MostQuietLines = 20000;

var
  SpareFrames: PFrame = nil;
  GlobalWatches: PWatch = nil;
  LastVariable: Integer = 0;

function PushFrame(Routine: PRoutine; Base: PByte): PFrame;
begin
  Result := SpareFrames;
  if Result = nil then
    Result := Allocate(SizeOf(TFrame));
  SpareFrames := Result^.Caller;
  Result^ := Default(TFrame);
  Result^.Site := CallSite;
  Result^.Caller := Top;
  Result^.Routine := Routine;
  Result^.Base := Base;
  Top := Result;
end;

procedure PopFrame;
var
  Frame: PFrame;
  Watch: PWatch;
begin
  Frame := Top;
  Watch := Frame^.Variables;
  while Watch <> nil do
  begin
    if Watch^.Number <> 0 then
    begin
      OpenEvent('forget');
      AddNumber('variable', Watch^.Number);
      WriteEvent;
    end;
    Watch := Watch^.Next;
  end;
  DropWatches(Frame^.Variables);
  Top := Frame^.Caller;
  Frame^.Caller := SpareFrames;
  SpareFrames := Frame;
end;

function ReturnAddress(Frame: PFrame): PByte;
begin
  // A routine moves the stack pointer once, at its start, so all its calls push to one place.
  Result := PPointer(Frame^.Base - Frame^.Routine^.FrameSize)[-1];
end;

function CallSite: TPlace;
begin
  if (Top = nil) or (Top^.Routine = nil) then
    Result := Nowhere
  else if Top^.Routine^.RowCount = 0 then
    Result := Top^.Site
  else if (Top^.Routine^.Rescue <> nil) and (ReturnAddress(Top) > Top^.Routine^.Rescue) then
    Result := Nowhere
  else
    Result := PlaceAt(Top^.Routine, ReturnAddress(Top) - 1);
end;

function FollowsLines(Routine: PRoutine): Boolean;
begin
  Result := (Routine <> nil) and (Routine^.QuietLines < MostQuietLines) and not IsMultiThread;
end;

procedure StopFollowingLines(Routine: PRoutine);
begin
  if Routine <> nil then
    Routine^.QuietLines := MostQuietLines;
end;

procedure WriteVariable(Watch: PWatch; const Place: TPlace; IsArgument: Boolean);
begin
  if Watch^.Number = 0 then
  begin
    Inc(LastVariable);
    Watch^.Number := LastVariable;
  end;
  OpenEvent('variable');
  AddNumber('variable', Watch^.Number);
  AddText('name', Watch^.Slot^.Name^);
  AddValue(Watch);
  AddFlag('parameter', IsArgument);
  AddPlace(Place);
  WriteEvent;
end;

{ What a local holds at first is left over from earlier calls, so it is shown once it changes. }
function WatchAll(Slot: PSlot; Base: PByte): PWatch;
var
  Link: ^PWatch;
begin
  Result := nil;
  Link := @Result;
  while Slot <> nil do
  begin
    Link^ := NewWatch(Slot, Base + Slot^.Offset);
    if Slot^.IsParameter and (Link^^.Target <> nil) then
      WriteVariable(Link^, Nowhere, True);
    Link := @Link^^.Next;
    Slot := Slot^.Next;
  end;
end;

procedure WatchGlobals;
begin
  GlobalWatches := WatchAll(Globals, nil);
end;

function NoticeVariables(Watch: PWatch; const Place: TPlace): Boolean;
begin
  Result := False;
  while Watch <> nil do
  begin
    if HasChanged(Watch) and ((Watch^.Number <> 0) or (Watch^.Target <> nil)) then
    begin
      WriteVariable(Watch, Place, False);
      Result := True;
    end;
    Watch := Watch^.Next;
  end;
end;

function NoticeChanges: Boolean;
const
  // A var parameter can change a caller's variable, but looking at them all is too slow.
  DeepestFrame = 100;
var
  Place: TPlace;
  Frame: PFrame;
  Depth: Integer = 0;
begin
  Result := False;
  Place := Nowhere;
  Frame := Top;
  if (Frame <> nil) and FollowsLines(Frame^.Routine) then
    Place := Frame^.Running;
  if (Frame <> nil) and (Frame^.Routine <> nil) and not Frame^.HasWatches and
    (Frame^.State <> ssWaiting) then
  begin
    Frame^.HasWatches := True;
    Frame^.Variables := WatchAll(Frame^.Routine^.Variables, Frame^.Base);
  end;
  if ThreadNumber = 0 then
  begin
    Result := NoticeFields(Place);
    Result := NoticeVariables(GlobalWatches, Place) or Result;
  end;
  while (Frame <> nil) and (Depth < DeepestFrame) do
  begin
    Result := NoticeVariables(Frame^.Variables, Place) or Result;
    Frame := Frame^.Caller;
    Inc(Depth);
  end;
end;

function FieldAt(Actual: TClass; Offset: PtrInt): PSlot;
var
  Layout: PLayout;
begin
  Result := nil;
  while (Result = nil) and (Actual <> nil) do
  begin
    Layout := LayoutOf(Actual);
    if Layout <> nil then
      Result := SlotAt(Layout^.Fields, Offset);
    Actual := Actual.ClassParent;
  end;
end;

{ Whether Code moves 64 bits between a register and memory at a distance from another. Opcode and
  Registers, the low six bits of the byte after it, say which way and which two. }
function TakeMove(var Code: PByte; Opcode, Registers: Byte; out Distance: PtrInt): Boolean;
begin
  Distance := 0;
  Result := (Code[0] = $48) and (Code[1] = Opcode) and (Code[2] and $3F = Registers) and
    (Code[2] shr 6 in [1, 2]);
  if Result and (Code[2] shr 6 = 1) then
  begin
    Distance := PShortInt(Code + 3)^;
    Inc(Code, 4);
  end
  else if Result then
  begin
    Distance := PLongInt(Code + 3)^;
    Inc(Code, 7);
  end;
end;

function Destination(Frame: PFrame): ShortString;
const
  Store = $89;
  Load = $8B;
  RaxAndRbp = $05;
  RdxAndRbp = $15;
  RaxAndRdx = $02;
  StoreRaxAtAddress = $A348;
var
  Code: PByte;
  Offset: PtrInt;
  Slot: PSlot = nil;
begin
  Result := '';
  if (Frame = nil) or (Frame^.Routine = nil) then
    Exit;
  Code := ReturnAddress(Frame);
  if not Holds(Frame^.Routine, Code) then
    Exit;
  if PWord(Code)^ = StoreRaxAtAddress then
    Slot := SlotAt(Globals, PPtrInt(Code + 2)^)
  else if TakeMove(Code, Store, RaxAndRbp, Offset) then
    Slot := SlotAt(Frame^.Routine^.Variables, Offset)
  else if (Frame^.Life <> nil) and TakeMove(Code, Load, RdxAndRbp, Offset) and
    (Offset = Frame^.Routine^.SelfOffset) and TakeMove(Code, Store, RaxAndRdx, Offset) then
    Slot := FieldAt(Frame^.Life^.Actual, Offset);
  if (Slot <> nil) and (Slot^.Name^ <> 'Result') then
    Result := Slot^.Name^;
end;

end.
