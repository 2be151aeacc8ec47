{ Recording without the probe. A traced class's virtual steps are routed through this unit, which
  sees the outermost level of each, whether or not it calls inherited. Constructors are not virtual
  and stay unseen. }
unit lifeline_plain;

{$I lifeline.inc}{$D-}

interface

{ Needs the recorder's lock. }
procedure RouteSteps(Actual: TClass);

implementation

uses lifeline_arena, lifeline_code, lifeline_events, lifeline_frames, lifeline_output,
  lifeline_steps;

type
  TRoutedStep = stAfterConstruction..stFreeInstance;
  TStepMethod = procedure(Instance: TObject; Mode: PtrInt);

  PRouted = ^TRouted;
  TRouted = record
    Next: PRouted;
    Actual: TClass;
    Original: array[TRoutedStep] of CodePointer;
  end;

const
  Offsets: array[TRoutedStep] of Integer = (vmtAfterConstruction, vmtBeforeDestruction, vmtDestroy,
    0, vmtFreeInstance);

var
  Routed: PRouted = nil;

function Entry(Level: TClass; Step: TRoutedStep): PCodePointer;
begin
  Result := PCodePointer(Pointer(Level) + Offsets[Step]);
end;

function Find(Level: TClass): PRouted;
begin
  Result := Routed;
  while (Result <> nil) and (Result^.Actual <> Level) do
    Result := Result^.Next;
end;

function Original(Level: TClass; Step: TRoutedStep): CodePointer;
begin
  // In this order, another thread that is just routing Level cannot make us call ourselves.
  Result := Entry(Level, Step)^;
  ReadBarrier;
  if Find(Level) <> nil then
    Result := Find(Level)^.Original[Step];
end;

procedure Run(Step: TRoutedStep; Instance: TObject; Mode: PtrInt);
var
  Level: TClass;
  Method: CodePointer;
  Frame: PFrame = nil;
  Finished: Boolean = False;
begin
  Level := Instance.ClassType;
  Method := Original(Level, Step);
  while (Level <> RootClass) and (Original(Level.ClassParent, Step) = Method) do
    Level := Level.ClassParent;
  if Acquire then
  begin
    CaptureOutput;
    Frame := PushFrame(nil, nil);
    Frame^.Level := Level;
    Enter(Frame, Step, Pointer(Instance), Mode);
    Release;
  end;
  try
    TStepMethod(Method)(Instance, Mode);
    Finished := True;
  finally
    if (Frame <> nil) and Acquire then
    begin
      if Finished then
        Leave(nil)
      else
        Unwind;
      Release;
    end;
  end;
end;

procedure RunAfterConstruction(Instance: TObject);
begin
  Run(stAfterConstruction, Instance, 0);
end;

procedure RunBeforeDestruction(Instance: TObject);
begin
  Run(stBeforeDestruction, Instance, 0);
end;

procedure RunDestructor(Instance: TObject; Mode: PtrInt);
begin
  Run(stDestructor, Instance, Mode);
end;

procedure RunFreeInstance(Instance: TObject);
begin
  Run(stFreeInstance, Instance, 0);
end;

procedure RouteSteps(Actual: TClass);
var
  Added: PRouted;
  Step: TRoutedStep;
begin
  if Find(Actual) <> nil then
    Exit;
  Added := Allocate(SizeOf(TRouted));
  Added^.Next := Routed;
  Added^.Actual := Actual;
  for Step in TRoutedStep do
    Added^.Original[Step] := Entry(Actual, Step)^;
  WriteBarrier;
  Routed := Added;
  WriteBarrier;
  Entry(Actual, stAfterConstruction)^ := @RunAfterConstruction;
  Entry(Actual, stBeforeDestruction)^ := @RunBeforeDestruction;
  Entry(Actual, stDestructor)^ := @RunDestructor;
  Entry(Actual, stFreeInstance)^ := @RunFreeInstance;
end;

end.
