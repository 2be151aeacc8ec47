{ The text of the program's source files. }
unit lifeline_sources;

{$I lifeline.inc}{$D-}

interface

{ The number of the file that the compiler, working in Folder, knew as Path. Negative if it cannot
  be read, which is how a library's code is told from the user's. }
function SourceNumber(Folder, Path: PChar): Integer;

procedure WriteSources;

implementation

uses BaseUnix, lifeline_arena, lifeline_events;

type
  PSource = ^TSource;
  TSource = record
    Next: PSource;
    Path, Name, Text: PChar;
    Size: SizeInt;
    Number: Integer;
  end;

var
  Sources: PSource = nil;
  Count: Integer = 0;

function Load(Source: PSource; Path: PChar): Boolean;
var
  Descriptor: cint;
  Status: Stat;
begin
  Descriptor := FpOpen(Path, O_RDONLY, 0);
  if Descriptor < 0 then
    Exit(False);
  Status := Default(Stat);
  Result := FpFStat(Descriptor, Status) = 0;
  if Result then
  begin
    Source^.Size := Status.st_size;
    Source^.Text := Allocate(Source^.Size);
    Result := FpRead(Descriptor, Source^.Text, Source^.Size) = Source^.Size;
  end;
  FpClose(Descriptor);
end;

function LoadFrom(Source: PSource; Folder, Name: PChar): Boolean;
var
  Path: PChar;
begin
  if (Folder = nil) or (Name^ = '/') then
    Exit(Load(Source, Name));
  Path := Allocate(StrLen(Folder) + StrLen(Name) + 2);
  Move(Folder^, Path^, StrLen(Folder));
  Path[StrLen(Folder)] := '/';
  Move(Name^, Path[StrLen(Folder) + 1], StrLen(Name));
  Result := Load(Source, Path);
end;

function NewSource(Folder, Path: PChar): PSource;
var
  I: SizeInt;
  Moved: PChar;
begin
  Result := Allocate(SizeOf(TSource));
  Result^.Path := Allocate(StrLen(Path) + 1);
  Move(Path^, Result^.Path^, StrLen(Path));
  Result^.Name := Result^.Path;
  for I := 0 to StrLen(Path) - 1 do
    if Path[I] = '/' then
      Result^.Name := Result^.Path + I + 1;
  Result^.Number := -1;
  Moved := FpGetEnv(PChar('LIFELINE_SOURCE_PATH'));
  {$ifdef LIFELINE_SCENE}
  // Once it is installed, the folder that it was built in may have another version of the source.
  if Moved <> nil then
  begin
    Folder := Moved;
    Path := Result^.Name;
  end;
  {$endif}
  if LoadFrom(Result, Folder, Path) or
    ((Moved <> nil) and LoadFrom(Result, Moved, Result^.Name)) then
  begin
    Result^.Number := Count;
    Inc(Count);
  end;
end;

function SourceNumber(Folder, Path: PChar): Integer;
var
  Link: ^PSource;
begin
  if Path = nil then
    Exit(-1);
  Link := @Sources;
  while (Link^ <> nil) and (CompareChar0(Link^^.Path^, Path^, StrLen(Path) + 1) <> 0) do
    Link := @Link^^.Next;
  if Link^ = nil then
    Link^ := NewSource(Folder, Path);
  Result := Link^^.Number;
end;

procedure WriteSources;
var
  Source: PSource;
begin
  Source := Sources;
  while Source <> nil do
  begin
    if Source^.Number >= 0 then
    begin
      OpenEvent('source');
      AddNumber('file', Source^.Number);
      AddBytes('name', Source^.Name, StrLen(Source^.Name));
      AddBytes('text', Source^.Text, Source^.Size);
      WriteEvent;
    end;
    Source := Source^.Next;
  end;
end;

end.
