{ What the program can still reach as it ends. A trace shows too few of its references to tell a
  leak from an object that a global keeps, so this looks at every word, as a garbage collector
  would. It knows a block by the header that Free Pascal 3.2's own heap gives it. }
unit lifeline_held;

{$I lifeline.inc}{$D-}{$Q-}{$R-}

interface

{ Writes "held" for each living object that a global leads to, and then "searched". Writes nothing
  where some of the program's memory would be out of its sight. }
procedure WriteHeldObjects;

{ "stack" or "static" for storage that is certainly not the heap's, and otherwise nothing. }
function ForeignStorage(Address: Pointer): ShortString;

implementation

uses lifeline_arena, lifeline_code, lifeline_events, lifeline_objects;

const
  PageSize = 4096;
  BucketCount = 65521;

type
  PBlock = ^TBlock;
  TBlock = record
    Start, Stop: PPtrUInt;
    NextInBucket, NextToSearch: PBlock;
  end;

var
  CodeEnd: Byte; external name 'etext';
  DataEnd: Byte; external name '_end';
  Seen: ^PBlock = nil;
  ToSearch: PBlock = nil;

function ForeignStorage(Address: Pointer): ShortString;
begin
  Result := '';
  if (Address >= @CodeEnd) and (Address < @DataEnd) then
    Result := 'static'
  else if (Address > Get_Frame) and (Address < StackTop) and not IsMultiThread then
    Result := 'stack';
end;

{ The end of the block that starts at Start, or nil. Each header says how far into its pages it is. }
function EndOfBlock(Start: PPtrUInt): PPtrUInt;
const
  IsSmall = 1;
  IsUsed = 2;
  FirstLargeBlock = 80;
var
  Header, Size: PtrUInt;
begin
  Result := nil;
  Header := Start[-1];
  if Header and IsSmall <> 0 then
  begin
    Size := Header and $FF0;
    if (Size >= 32) and (Size <= 544) and (Header shr 12 > 0) and (Header shr 32 = 0) and
      ((PtrUInt(Start - 1) - Header shr 12) mod PageSize = 0) then
      Result := Start - 1 + Size div SizeOf(PtrUInt);
  end
  else if (Header and IsUsed <> 0) and (Header shr 40 = 0) and (Header > 512) and
    ((PtrUInt(Start) - Start[-3]) mod PageSize = FirstLargeBlock) then
    Result := Start - 3 + (Header and not PtrUInt(15)) div SizeOf(PtrUInt);
end;

procedure Reach(Start, Stop: PPtrUInt);
var
  Block: PBlock;
  Life: PLife;
begin
  Block := Seen[PtrUInt(Start) mod BucketCount];
  while (Block <> nil) and (Block^.Start <> Start) do
    Block := Block^.NextInBucket;
  Life := LifeAt(Start);
  if (Block <> nil) or ((Life <> nil) and Life^.HeldBack) or
    not Readable(Start, PtrUInt(Stop) - PtrUInt(Start)) then
    Exit;
  Block := Allocate(SizeOf(TBlock));
  Block^.Start := Start;
  Block^.Stop := Stop;
  Block^.NextInBucket := Seen[PtrUInt(Start) mod BucketCount];
  Seen[PtrUInt(Start) mod BucketCount] := Block;
  Block^.NextToSearch := ToSearch;
  ToSearch := Block;
  if Life = nil then
    Exit;
  OpenEvent('held');
  AddNumber('id', Life^.Id);
  WriteEvent;
end;

{ An interface reference or a dynamic array points some way into its block. }
procedure Follow(Target: PPtrUInt);
var
  Start, Lowest: PPtrUInt;
begin
  if (Pointer(Target) < @DataEnd) or (PtrUInt(Target) shr 47 <> 0) or
    (PtrUInt(Target) mod SizeOf(PtrUInt) <> 0) or not Readable(Target, 1) then
    Exit;
  // The recorder points at every object, and a word of its own can pass for a header.
  if IsInArena(Target) then
    Exit;
  Lowest := PPtrUInt(PtrUInt(Target) - PtrUInt(Target) mod PageSize);
  if Readable(PByte(Lowest) - PageSize, 1) then
    Dec(PByte(Lowest), PageSize);
  Start := Target;
  while (Start >= Lowest + 3) and (EndOfBlock(Start) <= Target) do
    Dec(Start);
  if (Start >= Lowest + 3) and not IsInArena(Start) then
    Reach(Start, EndOfBlock(Start));
end;

{ The main block's variables are its locals in all but their storage, so they keep nothing. }
function IsProgramVariable(Place: PPtrUInt): Boolean;
var
  Slot: PSlot;
begin
  Slot := nil;
  if (Pointer(Place) < @DataEnd) and (Place^ <> 0) then
    Slot := SlotAt(Globals, PtrInt(Place));
  Result := (Slot <> nil) and Slot^.IsOfProgram;
end;

procedure Search(Start, Stop: PPtrUInt);
begin
  while Start < Stop do
  begin
    if not IsProgramVariable(Start) then
      Follow(PPtrUInt(Start^));
    Inc(Start);
  end;
end;

procedure WriteHeldObjects;
var
  Page: PByte;
  Block: PBlock;
begin
  if IsMemoryManagerSet or IsMultiThread then
    Exit;
  Seen := Allocate(BucketCount * SizeOf(PBlock));
  Page := Align(@CodeEnd, PageSize);
  while Page < @DataEnd do
  begin
    if Readable(Page, PageSize) then
      Search(PPtrUInt(Page), PPtrUInt(Page + PageSize));
    Inc(Page, PageSize);
  end;
  while ToSearch <> nil do
  begin
    Block := ToSearch;
    ToSearch := Block^.NextToSearch;
    Search(Block^.Start, Block^.Stop);
  end;
  OpenEvent('searched');
  WriteEvent;
end;

end.
