{ The recorder's memory. It never uses the program's heap, and so no long string and no class
  instance: it must not disturb what it watches, nor call a memory manager that the user wrote. }
unit lifeline_arena;

{$I lifeline.inc}{$D-}

interface

{ Zeroed memory that is never given back. }
function Allocate(Size: SizeUInt): Pointer;

{ Whether Address lies in the memory that Allocate hands out. }
function IsInArena(Address: Pointer): Boolean;

{ A lasting copy of Text. }
function Keep(const Text: ShortString): PShortString;

{ Whether the Size bytes at Address can be read without a signal. }
function Readable(Address: Pointer; Size: SizeUInt): Boolean;

{ Ends every thread now, with no finalization. }
procedure Quit(Status: Integer);

implementation

uses BaseUnix, Syscall;

const
  ChunkSize = 1 shl 20;
  PageSize = 4096;
  OutOfMemory = 203;

type
  { The first bytes of each mapping. }
  PChunk = ^TChunk;
  TChunk = record
    Older: PChunk;
    Size: SizeUInt;
  end;

var
  Newest: PChunk = nil;
  Spare: PByte = nil;
  SpareSize: SizeUInt = 0;

function Allocate(Size: SizeUInt): Pointer;
var
  Chunk: PChunk;
begin
  Size := Align(Size, 16);
  if Size > SpareSize then
  begin
    SpareSize := Align(SizeOf(TChunk) + Size, ChunkSize);
    Chunk := Fpmmap(nil, SpareSize, PROT_READ or PROT_WRITE, MAP_PRIVATE or MAP_ANONYMOUS, -1, 0);
    if Chunk = MAP_FAILED then
      Quit(OutOfMemory);
    Chunk^.Older := Newest;
    Chunk^.Size := SpareSize;
    Newest := Chunk;
    Spare := PByte(Chunk + 1);
    Dec(SpareSize, SizeOf(TChunk));
  end;
  Result := Spare;
  Inc(Spare, Size);
  Dec(SpareSize, Size);
end;

function IsInArena(Address: Pointer): Boolean;
var
  Chunk: PChunk;
begin
  Chunk := Newest;
  while (Chunk <> nil) and ((Address < Pointer(Chunk)) or (Address >= PByte(Chunk) + Chunk^.Size)) do
    Chunk := Chunk^.Older;
  Result := Chunk <> nil;
end;

function Keep(const Text: ShortString): PShortString;
begin
  Result := Allocate(Length(Text) + 1);
  Move(Text, Result^, Length(Text) + 1);
end;

{ A mapped page may be protected, or lie past the end of its file. The kernel reads a signal mask
  before it refuses what to do with it, so its error tells. }
function PageReadable(Page: PtrUInt): Boolean;
const
  Nonsense = -1;
  MaskSize = 8;
begin
  Do_SysCall(syscall_nr_rt_sigprocmask, TSysParam(Nonsense), TSysParam(Page), 0, MaskSize);
  Result := FpGetErrno <> ESysEFAULT;
end;

function Readable(Address: Pointer; Size: SizeUInt): Boolean;
const
  Asynchronous = 1;
var
  Page: PtrUInt;
  ProgramsError: LongInt;
begin
  ProgramsError := FpGetErrno;
  Page := PtrUInt(Address) and not PtrUInt(PageSize - 1);
  Result := (PtrInt(Address) >= PageSize) and (Do_SysCall(syscall_nr_msync, TSysParam(Page),
    TSysParam(PtrUInt(Address) - Page + Size), Asynchronous) = 0);
  while Result and (Page < PtrUInt(Address) + Size) do
  begin
    Result := PageReadable(Page);
    Inc(Page, PageSize);
  end;
  FpSetErrno(ProgramsError);
end;

procedure Quit(Status: Integer);
begin
  Do_SysCall(syscall_nr_exit_group, Status);
end;

end.
