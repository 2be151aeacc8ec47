{ What the traceable classes tell the recorder. Every call does nothing while it is off. }
unit lifeline_tracing;

{$I lifeline.inc}{$D-}

interface

{ Count is where an instance of Counted keeps its reference count. }
procedure StartTracing(Root, Counted: TClass; Count: PtrInt);
procedure FinishTracing;

function TraceNewInstance(Actual: TClass): TObject;
function TraceInit(Actual: TClass; Storage: Pointer): TObject;
procedure TraceCleanup(Instance: TObject);

{ Gives an instance's storage back. While recording that waits until the program ends, so that an
  address means one object, and a stale reference can be told for what it is. }
procedure FreeStorage(Instance: Pointer);

{ The reference count has changed. RanOut says that the object is destroyed for it next. }
procedure TraceCount(Instance: TObject; RanOut: Boolean = False);

implementation

uses {$ifdef LIFELINE_PROBE}lifeline_probe,{$endif} lifeline_code, lifeline_events, lifeline_frames,
  lifeline_held, lifeline_managed, lifeline_objects, lifeline_output, lifeline_plain,
  lifeline_steps;

var
  Probing: Boolean = False;
  Held: PLife = nil;

procedure StartTracing(Root, Counted: TClass; Count: PtrInt);
begin
  RootClass := Root;
  CountedClass := Counted;
  CountOffset := Count;
  StartRecording;
  if not Acquire then
    Exit;
  OpenEvent('language');
  AddText('name', 'pascal');
  WriteEvent;
  {$ifdef LIFELINE_PROBE}
  Probing := StartProbe;
  {$endif}
  if not Probing then
  begin
    OpenEvent('note');
    AddText('text', 'Recorded without the probe: constructors, inherited calls, raises, ' +
      'fields and lines are left out.');
    WriteEvent;
  end;
  CaptureOutput;
  Release;
end;

procedure FinishTracing;
var
  Life: PLife;
begin
  if not Acquire then
    Exit;
  NoticeChanges;
  if Probing then
    WriteHeldObjects;
  Life := Held;
  Held := nil;
  WriteExit(ExitCode);
  Release;
  while Life <> nil do
  begin
    Life^.HeldBack := False;
    FreeMem(Life^.Address);
    Life := Life^.NextHeld;
  end;
end;

{ Ends the step that Frame runs, unless the probe has seen an exception end it. }
procedure EndStep(Frame: PFrame; Finished: Boolean; Returned: Pointer);
begin
  if (Frame = nil) or not Acquire then
    Exit;
  if Finished and (Frame^.Step = stInit) then
    WatchFields(Frame^.Life);
  if Finished then
    Leave(Returned)
  else
    Unwind;
  Release;
end;

function Obtain(Actual: TClass): TObject;
var
  Storage: Pointer;
begin
  Storage := GetMem(Actual.InstanceSize);
  if Storage = nil then
    Exit(nil);
  if Acquire then
  begin
    if (Top <> nil) and (Top^.Step = stNewInstance) then
    begin
      OpenEvent('storage');
      AddNumber('id', Top^.Life^.Id);
      AddText('storage', 'heap');
      WriteEvent;
    end;
    Release;
  end;
  Result := TraceInit(Actual, Storage);
end;

function TraceNewInstance(Actual: TClass): TObject;
var
  Frame: PFrame;
  Finished: Boolean = False;
begin
  if Probing or not Acquire then
    Exit(Obtain(Actual));
  CaptureOutput;
  Frame := PushFrame(nil, nil);
  Frame^.Level := RootClass;
  if PVmt(Actual)^.vNewInstance <> PVmt(RootClass)^.vNewInstance then
    Frame^.Cause := caInherited;
  Enter(Frame, stNewInstance, Pointer(Actual), 0);
  Release;
  Result := nil;
  try
    Result := Obtain(Actual);
    Finished := True;
  finally
    EndStep(Frame, Finished, Pointer(Result));
  end;
end;

function TraceInit(Actual: TClass; Storage: Pointer): TObject;
var
  Frame: PFrame;
  Finished: Boolean = False;
begin
  if not Acquire then
    Exit(Actual.InitInstance(Storage));
  if not Probing then
    RouteSteps(Actual);
  EnterInit(Actual, Storage);
  Frame := Top;
  Release;
  try
    Result := Actual.InitInstance(Storage);
    Finished := True;
  finally
    EndStep(Frame, Finished, nil);
  end;
end;

procedure NoteRelease(Life: PLife; Offset: SizeInt);
var
  Watch: PWatch;
begin
  if (Life = nil) or not Acquire then
    Exit;
  Watch := Life^.Fields;
  while (Watch <> nil) and (Watch^.Slot^.Offset <> Offset) do
    Watch := Watch^.Next;
  if Watch <> nil then
  begin
    OpenEvent('release');
    AddNumber('id', Life^.Id);
    AddNumber('field', Watch^.Number);
    WriteEvent;
  end;
  Release;
end;

{ What TObject.CleanupInstance does, a field at a time. }
procedure ReleaseFields(Instance: TObject; Life: PLife);
var
  Level: TClass;
  Fields: PManagedField;
  I: Integer;
begin
  Level := Instance.ClassType;
  while Level <> nil do
  begin
    for I := 0 to FindManagedFields(Level, Fields) - 1 do
    begin
      NoteRelease(Life, Fields[I].Offset);
      FinalizeField(Pointer(Instance) + Fields[I].Offset, Fields[I].TypeInfo^);
    end;
    Level := Level.ClassParent;
  end;
end;

procedure TraceCleanup(Instance: TObject);
var
  Frame: PFrame;
  Finished: Boolean = False;
begin
  if not Acquire then
  begin
    Instance.CleanupInstance;
    Exit;
  end;
  EnterCleanup(Pointer(Instance));
  Frame := Top;
  Release;
  try
    if Probing and KnowsManagedFields then
      ReleaseFields(Instance, Frame^.Life)
    else
      Instance.CleanupInstance;
    Finished := True;
  finally
    EndStep(Frame, Finished, nil);
  end;
end;

procedure FreeStorage(Instance: Pointer);
var
  Life: PLife = nil;
begin
  if Probing and Acquire then
  begin
    Life := LifeAt(Instance);
    if (Life <> nil) and (ForeignStorage(Instance) <> '') then
    begin
      OpenEvent('storage');
      AddNumber('id', Life^.Id);
      AddText('storage', ForeignStorage(Instance));
      WriteEvent;
      Life := nil;
    end;
    if (Life <> nil) and not Life^.HeldBack then
    begin
      Life^.HeldBack := True;
      Life^.NextHeld := Held;
      Held := Life;
      // The heap overwrites this word too, so that a virtual call on a freed object fails.
      PPointer(Instance)^ := nil;
    end;
    Release;
  end;
  if Life = nil then
    FreeMem(Instance);
end;

procedure TraceCount(Instance: TObject; RanOut: Boolean);
var
  Life: PLife;
begin
  if not Acquire then
    Exit;
  NoticeChanges;
  Life := LivingAt(Pointer(Instance));
  if Life <> nil then
  begin
    NoticeCount(Life, CallSite);
    Life^.CountRanOut := Life^.CountRanOut or RanOut;
  end;
  Release;
end;

end.
