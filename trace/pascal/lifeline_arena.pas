{ The recorder's memory. It never uses the program's heap, and so no long string and no class
  instance: it must not disturb what it watches, nor call a memory manager that the user wrote. }
unit lifeline_arena;

{$I lifeline.inc}{$D-}

interface

{ Zeroed memory that is never given back. }
function Allocate(Size: SizeUInt): Pointer;

{ A lasting copy of Text. }
function Keep(const Text: ShortString): PShortString;

{ Whether the Size bytes at Address are mapped. }
function Readable(Address: Pointer; Size: SizeUInt): Boolean;

{ Ends every thread now, with no finalization. }
procedure Quit(Status: Integer);

implementation

uses BaseUnix, Syscall;

const
  ChunkSize = 1 shl 20;
  PageSize = 4096;
  OutOfMemory = 203;

var
  Spare: PByte = nil;
  SpareSize: SizeUInt = 0;

function Allocate(Size: SizeUInt): Pointer;
begin
  Size := Align(Size, 16);
  if Size > SpareSize then
  begin
    SpareSize := Align(Size, ChunkSize);
    Spare := Fpmmap(nil, SpareSize, PROT_READ or PROT_WRITE, MAP_PRIVATE or MAP_ANONYMOUS, -1, 0);
    if Spare = MAP_FAILED then
      Quit(OutOfMemory);
  end;
  Result := Spare;
  Inc(Spare, Size);
  Dec(SpareSize, Size);
end;

function Keep(const Text: ShortString): PShortString;
begin
  Result := Allocate(Length(Text) + 1);
  Move(Text, Result^, Length(Text) + 1);
end;

function Readable(Address: Pointer; Size: SizeUInt): Boolean;
const
  Asynchronous = 1;
var
  Start: PtrUInt;
begin
  Start := PtrUInt(Address) and not PtrUInt(PageSize - 1);
  Result := (PtrInt(Address) >= PageSize) and (Do_SysCall(syscall_nr_msync, TSysParam(Start),
    TSysParam(PtrUInt(Address) - Start + Size), Asynchronous) = 0);
end;

procedure Quit(Status: Integer);
begin
  Do_SysCall(syscall_nr_exit_group, Status);
end;

end.
