{ Base classes whose objects record their lives. Derive from TTraceable where you would derive from
  TObject, and from TTraceableInterfaced where you would from TInterfacedObject. A program records
  only if LIFELINE_TRACE names a file. See docs/pascal.md. }
unit Lifeline;

{$I lifeline.inc}
{$optimization off}{$stackframes on}

interface

type
  { Behaves as TObject does, and has no field. }
  TTraceable = class
  public
    constructor Create;
    destructor Destroy; override;
    class function NewInstance: TObject; override;
    class function InitInstance(Instance: Pointer): TObject;
    procedure AfterConstruction; override;
    procedure BeforeDestruction; override;
    procedure CleanupInstance;
    procedure FreeInstance; override;
  end;

  { Behaves as TInterfacedObject does. The trace shows its count as the field RefCount. }
  TTraceableInterfaced = class(TTraceable, IUnknown)
  protected
    FRefCount: LongInt;
    FDestroyCount: LongInt;
    function QueryInterface(constref IID: TGuid; out Obj): LongInt; cdecl;
    function _AddRef: LongInt; cdecl;
    function _Release: LongInt; cdecl;
  public
    destructor Destroy; override;
    class function NewInstance: TObject; override;
    procedure AfterConstruction; override;
    procedure BeforeDestruction; override;
    property RefCount: LongInt read FRefCount;
  end;

implementation

uses lifeline_tracing;

procedure HandleError(Number: LongInt); external name 'FPC_HANDLEERROR';

// The empty methods give the probe a place to see TObject's part of each step.

constructor TTraceable.Create;
begin
end;

destructor TTraceable.Destroy;
begin
end;

class function TTraceable.NewInstance: TObject;
begin
  Result := TraceNewInstance(Self);
end;

class function TTraceable.InitInstance(Instance: Pointer): TObject;
begin
  Result := TraceInit(Self, Instance);
end;

procedure TTraceable.AfterConstruction;
begin
end;

procedure TTraceable.BeforeDestruction;
begin
end;

procedure TTraceable.CleanupInstance;
begin
  TraceCleanup(Self);
end;

procedure TTraceable.FreeInstance;
begin
  CleanupInstance;
  FreeStorage(Pointer(Self));
end;

function TTraceableInterfaced.QueryInterface(constref IID: TGuid; out Obj): LongInt; cdecl;
begin
  if GetInterface(IID, Obj) then
    Result := S_OK
  else
    Result := LongInt(E_NOINTERFACE);
end;

function TTraceableInterfaced._AddRef: LongInt; cdecl;
begin
  Result := InterlockedIncrement(FRefCount);
  TraceCount(Self);
end;

function TTraceableInterfaced._Release: LongInt; cdecl;
var
  IsLast: Boolean;
begin
  Result := InterlockedDecrement(FRefCount);
  // A reference that is taken and dropped during destruction must not start it again.
  IsLast := (Result = 0) and (InterlockedIncrement(FDestroyCount) = 1);
  TraceCount(Self, IsLast);
  if IsLast then
    Destroy;
end;

destructor TTraceableInterfaced.Destroy;
begin
  FRefCount := 0;
  FDestroyCount := 0;
  TraceCount(Self);
  inherited Destroy;
end;

{ The object holds a count on itself until after-construction, so that a constructor can hand out a
  reference and take it back. }
class function TTraceableInterfaced.NewInstance: TObject;
begin
  Result := inherited NewInstance;
  if Result = nil then
    Exit;
  TTraceableInterfaced(Result).FRefCount := 1;
  TraceCount(Result);
end;

procedure TTraceableInterfaced.AfterConstruction;
begin
  InterlockedDecrement(FRefCount);
  TraceCount(Self);
end;

procedure TTraceableInterfaced.BeforeDestruction;
const
  InvalidPointerOperation = 204;
begin
  if FRefCount <> 0 then
    HandleError(InvalidPointerOperation);
end;

initialization
  StartTracing(TTraceable, TTraceableInterfaced, PtrInt(@TTraceableInterfaced(nil).FRefCount));
finalization
  FinishTracing;
end.
