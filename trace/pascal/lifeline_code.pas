{ What is known of the program's code: its routines, lines, classes and variables.
  lifeline_dwarf fills these tables. Without it they stay empty. }
unit lifeline_code;

{$I lifeline.inc}{$D-}

interface

uses lifeline_events;

type
  TStep = (stNone, stNewInstance, stInit, stConstructor, stAfterConstruction, stBeforeDestruction,
    stDestructor, stCleanup, stFreeInstance);

  TValueKind = (vkOpaque, vkSigned, vkUnsigned, vkBoolean, vkChar, vkFloat, vkEnumeration,
    vkShortString, vkAnsiString, vkUnicodeString, vkObject, vkInterface);

  PEnumerator = ^TEnumerator;
  TEnumerator = record
    Next: PEnumerator;
    Name: PShortString;
    Value: QWord;
  end;

  { A field or a variable. }
  PSlot = ^TSlot;
  TSlot = record
    Next: PSlot;
    Name: PShortString;
    Offset: PtrInt; // From the instance, from the frame pointer, or for a global from zero.
    Size: Integer;
    Kind: TValueKind;
    IsParameter: Boolean;
    IsOfProgram: Boolean; // Declared for the main block, and not in a unit, class or routine.
    Enumerators: PEnumerator;
  end;

  PLayout = ^TLayout;
  TLayout = record
    Next: PLayout;
    Name: PShortString;
    Size: SizeInt;
    Fields: PSlot; // Without the inherited ones.
  end;

  { The code from Address up to the next row belongs to Place. }
  PRow = ^TRow;
  TRow = record
    Address: PByte;
    Place: TPlace;
  end;

  PRoutine = ^TRoutine;
  TRoutine = record
    Next: PRoutine;
    Name: PShortString;
    Owner: PLayout; // The class, if it is a method.
    Step: TStep;
    Start, Stop: PByte;
    Rows: PRow; // None in the methods of the traceable classes themselves.
    RowCount: Integer;
    Variables: PSlot;
    FrameSize: PtrInt;
    SelfOffset: PtrInt; // Zero if it has no instance.
    { In a constructor: the hidden local that is 1 once the body has finished, and the start of
      the hidden handler that destroys a half-built object. }
    FinishedOffset: PtrInt;
    Rescue: PByte;
    QuietLines: Integer; // How many lines have run, less a few for each that changed something.
  end;

const
  StepNames: array[TStep] of string[18] = ('', 'new-instance', 'init', 'constructor',
    'after-construction', 'before-destruction', 'destructor', 'cleanup', 'free-instance');
  References = [vkObject, vkInterface];

var
  Routines: PRoutine = nil;
  MainRoutine: PRoutine = nil;
  Layouts: PLayout = nil;
  Globals: PSlot = nil;
  { TTraceable and TTraceableInterfaced. }
  RootClass: TClass = nil;
  CountedClass: TClass = nil;

function Holds(Routine: PRoutine; Address: Pointer): Boolean;
function PlaceAt(Routine: PRoutine; Address: PByte): TPlace;

{ A class's name without its outer class and its type arguments, which the debug information and
  ClassName spell differently. }
function BareName(const Name: ShortString): ShortString;

{ The name of Level in the trace. TTraceable stands for TObject. }
function LevelName(Level: TClass): ShortString;

{ The ancestor of Actual, or itself, that Layout describes; nil if there is none. }
function LevelOf(Actual: TClass; Layout: PLayout): TClass;

{ Nil unless exactly one layout fits. }
function LayoutOf(Level: TClass): PLayout;

function SlotAt(Slots: PSlot; Offset: PtrInt): PSlot;

implementation

function Holds(Routine: PRoutine; Address: Pointer): Boolean;
begin
  Result := (Address >= Pointer(Routine^.Start)) and (Address < Pointer(Routine^.Stop));
end;

function PlaceAt(Routine: PRoutine; Address: PByte): TPlace;
var
  I: Integer;
begin
  if Holds(Routine, Address) then
    for I := Routine^.RowCount - 1 downto 0 do
      if Routine^.Rows[I].Address <= Address then
        Exit(Routine^.Rows[I].Place);
  Result := Nowhere;
end;

function BareName(const Name: ShortString): ShortString;
var
  I: Integer;
begin
  Result := '';
  for I := 1 to Length(Name) do
    case Name[I] of
      '<', '$': Break;
      '.': Result := '';
    else
      Result := Result + Name[I];
    end;
end;

function LevelName(Level: TClass): ShortString;
begin
  if Level = RootClass then
    Result := 'TObject'
  else
    Result := Level.ClassName;
end;

function Describes(Layout: PLayout; Level: TClass): Boolean;
begin
  Result := (Layout^.Size = Level.InstanceSize) and (Layout^.Name^ = BareName(Level.ClassName));
end;

function LevelOf(Actual: TClass; Layout: PLayout): TClass;
begin
  Result := Actual;
  while (Result <> nil) and not Describes(Layout, Result) do
    Result := Result.ClassParent;
end;

function LayoutOf(Level: TClass): PLayout;
var
  Layout: PLayout;
begin
  Result := nil;
  Layout := Layouts;
  while Layout <> nil do
  begin
    if Describes(Layout, Level) then
    begin
      if Result <> nil then
        Exit(nil);
      Result := Layout;
    end;
    Layout := Layout^.Next;
  end;
end;

function SlotAt(Slots: PSlot; Offset: PtrInt): PSlot;
begin
  Result := Slots;
  while (Result <> nil) and (Result^.Offset <> Offset) do
    Result := Result^.Next;
end;

end.
