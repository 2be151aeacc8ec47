{ The traced objects, and the watches that notice when a field or a variable changes. }
unit lifeline_objects;

{$I lifeline.inc}{$D-}{$optimization level2}

interface

uses lifeline_code, lifeline_events;

type
  PLife = ^TLife;
  PWatch = ^TWatch;

  TWatch = record
    Next: PWatch;
    Slot: PSlot;
    Address: Pointer;
    Seen: QWord;
    Checked: Pointer;
    Target: PLife;
    Number: Integer; // A field's position, or a variable's number once it has been shown.
  end;

  TLife = record
    Id: Int64;
    Actual: TClass;
    Address: Pointer; // Nil until it has storage.
    Fields: PWatch;
    Count: PWatch; // Its reference count, if it has one.
    Earlier: PLife; // The one that had the same storage before.
    Replaced: Boolean; // Its storage is now another object's.
    HookFailed: Boolean; // After-construction has raised.
    CountRanOut: Boolean;
    MayBeGone: Boolean; // Free-instance has begun.
    CleanedUp: Boolean;
    HeldBack: Boolean;
    NextInBucket, NextWatched, NextHeld: PLife;
  end;

var
  { Where a TTraceableInterfaced keeps its count. }
  CountOffset: PtrInt;

function NewLife(Actual: TClass; const Name: ShortString): PLife;
procedure GiveStorage(Life: PLife; Address: Pointer);

{ The newest object that has had the storage at Address, or nil. }
function LifeAt(Address: Pointer): PLife;

{ The same, unless it has been cleaned up. }
function LivingAt(Address: Pointer): PLife;

{ An override of FreeInstance can give the storage back without a cleanup. The heap then writes
  over the mark of the class. }
function IsIntact(Life: PLife): Boolean;

procedure WatchFields(Life: PLife);
procedure StopWatching(Life: PLife);

{ Writes an event for each field that has changed, and says whether there was one. }
function NoticeFields(const Place: TPlace): Boolean;
procedure NoticeCount(Life: PLife; const Place: TPlace);

function NewWatch(Slot: PSlot; Address: Pointer): PWatch;
procedure DropWatches(var Watches: PWatch);

{ Looks again, and says whether the value is another. }
function HasChanged(Watch: PWatch): Boolean;
procedure AddValue(Watch: PWatch);

implementation

uses lifeline_arena, lifeline_managed, lifeline_values;

const
  BucketCount = 65521;
  // Every watched field is looked at after every line.
  MostWatched = 100;
  FarthestInterface = 4096;
  CountName: ShortString = 'RefCount';

type
  PKnownClass = ^TKnownClass;
  TKnownClass = record
    Next: PKnownClass;
    Level: TClass;
    Layout: PLayout;
  end;

var
  Buckets: array[0..BucketCount - 1] of PLife;
  LastId: Int64 = 0;
  Watched: PLife = nil;
  WatchedCount: Integer = 0;
  SpareWatches: PWatch = nil;
  KnownClasses: PKnownClass = nil;
  CountSlot: TSlot = (Next: nil; Name: @CountName; Offset: 0; Size: SizeOf(LongInt);
    Kind: vkSigned; IsParameter: False; IsOfProgram: False;
    Enumerators: nil);

function Introduce(Level: TClass): PKnownClass;
begin
  Result := KnownClasses;
  while (Result <> nil) and (Result^.Level <> Level) do
    Result := Result^.Next;
  if Result <> nil then
    Exit;
  Result := Allocate(SizeOf(TKnownClass));
  Result^.Level := Level;
  Result^.Layout := LayoutOf(Level);
  Result^.Next := KnownClasses;
  KnownClasses := Result;
  if Level = RootClass then
    Exit;
  OpenEvent('class');
  AddText('name', LevelName(Level));
  AddText('parent', LevelName(Level.ClassParent));
  AddNumber('size', Level.InstanceSize);
  AddFlag('destructor', (MainRoutine <> nil) and (Level <> CountedClass) and
    (PVmt(Level)^.vDestroy <> PVmt(Level.ClassParent)^.vDestroy));
  WriteEvent;
  Introduce(Level.ClassParent);
end;

function NewLife(Actual: TClass; const Name: ShortString): PLife;
begin
  Introduce(Actual);
  Inc(LastId);
  Result := Allocate(SizeOf(TLife));
  Result^.Id := LastId;
  Result^.Actual := Actual;
  OpenEvent('object');
  AddNumber('id', LastId);
  AddText('type', Actual.ClassName);
  AddText('name', Name);
  AddText('kind', 'instance');
  AddText('dialect', 'fpc');
  WriteEvent;
end;

procedure GiveStorage(Life: PLife; Address: Pointer);
begin
  Life^.Earlier := LifeAt(Address);
  if Life^.Earlier <> nil then
    StopWatching(Life^.Earlier);
  Life^.Address := Address;
  Life^.NextInBucket := Buckets[PtrUInt(Address) mod BucketCount];
  Buckets[PtrUInt(Address) mod BucketCount] := Life;
end;

function LifeAt(Address: Pointer): PLife;
begin
  Result := Buckets[PtrUInt(Address) mod BucketCount];
  while (Result <> nil) and (Result^.Address <> Address) do
    Result := Result^.NextInBucket;
end;

function LivingAt(Address: Pointer): PLife;
begin
  Result := LifeAt(Address);
  if (Result <> nil) and Result^.CleanedUp then
    Result := nil;
end;

{ An interface reference points into the middle of its object. Storage that was given back may be
  anything's by now. }
function TargetOf(Kind: TValueKind; Address: PByte): PLife;
var
  Distance: PtrInt = 0;
begin
  if Address = nil then
    Exit(nil);
  repeat
    Result := LifeAt(Address - Distance);
    if (Result <> nil) and (Result^.HeldBack or not Result^.CleanedUp) and
      (Distance < Result^.Actual.InstanceSize) then
      Exit;
    Inc(Distance, SizeOf(Pointer));
  until (Kind = vkObject) or (Distance > FarthestInterface);
  Result := nil;
end;

procedure Look(Watch: PWatch);
begin
  Watch^.Seen := Fingerprint(Watch^.Slot, Watch^.Address, Watch^.Checked);
  if Watch^.Slot^.Kind in References then
    Watch^.Target := TargetOf(Watch^.Slot^.Kind, PByte(PtrUInt(Watch^.Seen)));
end;

function NewWatch(Slot: PSlot; Address: Pointer): PWatch;
begin
  Result := SpareWatches;
  if Result = nil then
    Result := Allocate(SizeOf(TWatch));
  SpareWatches := Result^.Next;
  Result^ := Default(TWatch);
  Result^.Slot := Slot;
  Result^.Address := Address;
  Look(Result);
end;

procedure DropWatches(var Watches: PWatch);
var
  Watch: PWatch;
begin
  while Watches <> nil do
  begin
    Watch := Watches;
    Watches := Watch^.Next;
    Watch^.Next := SpareWatches;
    SpareWatches := Watch;
  end;
end;

function HasChanged(Watch: PWatch): Boolean;
begin
  Result := (Fingerprint(Watch^.Slot, Watch^.Address, Watch^.Checked) <> Watch^.Seen) or
    ((Watch^.Target <> nil) and Watch^.Target^.Replaced);
  if Result then
    Look(Watch);
end;

procedure AddValue(Watch: PWatch);
begin
  if Watch^.Slot^.Kind = vkInterface then
    AddText('link', 'interface');
  if (Watch^.Slot = @CountSlot) and (LongInt(Watch^.Seen) < 0) then
    AddNumber('below', -Int64(LongInt(Watch^.Seen)))
  else if Watch^.Slot = @CountSlot then
    AddNumber('count', Watch^.Seen);
  if not (Watch^.Slot^.Kind in References) then
    AddText('value', ValueText(Watch^.Slot, Watch^.Address))
  else if Watch^.Target <> nil then
    AddNumber('target', Watch^.Target^.Id)
  else if Watch^.Seen = 0 then
    AddText('value', 'nil')
  else
    AddText('value', '(not traced)');
end;

procedure OpenFieldEvent(const Kind: ShortString; Life: PLife; Watch: PWatch);
begin
  OpenEvent(Kind);
  AddNumber('id', Life^.Id);
  AddNumber('field', Watch^.Number);
  AddValue(Watch);
end;

function NewField(Life: PLife; Level: TClass; Slot: PSlot; var Number: Integer): PWatch;
begin
  Result := NewWatch(Slot, Life^.Address + Slot^.Offset);
  Result^.Number := Number;
  Inc(Number);
  OpenFieldEvent('field', Life, Result);
  AddText('name', Slot^.Name^);
  AddText('class', LevelName(Level));
  AddNumber('offset', Slot^.Offset);
  if Slot^.Size > 0 then
    AddNumber('size', Slot^.Size);
  AddFlag('managed', IsManaged(Level, Slot^.Offset));
  WriteEvent;
end;

procedure WatchFields(Life: PLife);
var
  Number: Integer = 0;
  Link: ^PWatch;

  procedure WatchLevel(Level: TClass);
  var
    Slot: PSlot;
  begin
    if Level = RootClass then
      Exit;
    WatchLevel(Level.ClassParent);
    if Introduce(Level)^.Layout = nil then
      Exit;
    Slot := Introduce(Level)^.Layout^.Fields;
    while Slot <> nil do
    begin
      Link^ := NewField(Life, Level, Slot, Number);
      Link := @Link^^.Next;
      Slot := Slot^.Next;
    end;
  end;

begin
  CountSlot.Offset := CountOffset;
  if Life^.Actual.InheritsFrom(CountedClass) then
    Life^.Count := NewField(Life, CountedClass, @CountSlot, Number);
  // Looking cannot tell which thread made a change.
  if (WatchedCount = MostWatched) or IsMultiThread then
    Exit;
  Link := @Life^.Fields;
  WatchLevel(Life^.Actual);
  if Life^.Fields = nil then
    Exit;
  Life^.NextWatched := Watched;
  Watched := Life;
  Inc(WatchedCount);
end;

procedure StopWatching(Life: PLife);
var
  Link: ^PLife;
begin
  DropWatches(Life^.Count);
  if Life^.Fields = nil then
    Exit;
  DropWatches(Life^.Fields);
  Link := @Watched;
  while Link^ <> Life do
    Link := @Link^^.NextWatched;
  Link^ := Life^.NextWatched;
  Dec(WatchedCount);
end;

function NoticeField(Life: PLife; Watch: PWatch; const Place: TPlace): Boolean;
begin
  Result := HasChanged(Watch);
  if not Result then
    Exit;
  OpenFieldEvent('set', Life, Watch);
  AddPlace(Place);
  WriteEvent;
end;

function IsIntact(Life: PLife): Boolean;
begin
  Result := (not Life^.MayBeGone or Readable(Life^.Address, Life^.Actual.InstanceSize)) and
    (PPointer(Life^.Address)^ = Pointer(Life^.Actual));
end;

function NoticeFields(const Place: TPlace): Boolean;
var
  Life: PLife;
  Watch: PWatch;
begin
  Result := False;
  Life := Watched;
  while Life <> nil do
  begin
    if not Life^.CleanedUp and not IsIntact(Life) then
      StopWatching(Life);
    Watch := Life^.Fields;
    while (Watch <> nil) and not Life^.CleanedUp do
    begin
      Result := NoticeField(Life, Watch, Place) or Result;
      Watch := Watch^.Next;
    end;
    Life := Life^.NextWatched;
  end;
end;

procedure NoticeCount(Life: PLife; const Place: TPlace);
begin
  if Life^.Count <> nil then
    NoticeField(Life, Life^.Count, Place);
end;

end.
