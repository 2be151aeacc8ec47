{ Follows exceptions. Each thread mirrors the run-time library's stack of exception objects, and
  knows of each whether it is in flight. }
unit lifeline_raises;

{$I lifeline.inc}{$D-}

interface

uses lifeline_events;

{ Raised is nil for a run-time error in a program without SysUtils. }
procedure NoteRaise(Raised: TObject; Address: PByte);

{ The newest exception is sent on: by "raise;", or at the end of a finally block. }
procedure NoteReraise;

procedure NoteCatch(const Place: TPlace);

{ The library takes the newest exception off its stack, or the one before it. }
procedure NoteDone;
procedure NoteOlderDone;

{ Control goes to a handler or a finally block, leaving the routines in between. }
procedure NoteJump(const Target: jmp_buf);

implementation

uses lifeline_arena, lifeline_code, lifeline_frames, lifeline_injected, lifeline_steps;

type
  PRaise = ^TRaise;
  TRaise = record
    Older: PRaise;
    Raised: TObject;
    InFlight: Boolean;
    NextStop: PExceptAddr; // Where it goes when the finally block that it is in has finished.
  end;

var
  SpareRaises: PRaise = nil;

threadvar
  Newest: PRaise;

function PushHandler(Kind: LongInt; Buffer, Handler: Pointer): Pointer;
  external name 'FPC_PUSHEXCEPTADDR';
procedure PopHandler; external name 'FPC_POPADDRSTACK';

{ The library keeps its list of try blocks private, but links a new entry to the innermost. }
function InnermostHandler: PExceptAddr;
var
  Entry: TExceptAddr;
begin
  PushHandler(0, nil, @Entry);
  Result := Entry.Next;
  PopHandler;
end;

{ Using SysUtils would change how the program meets run-time errors, so its Exception is known by
  name and shape. }
procedure AddMessage(Raised: TObject);
var
  Level: TClass;
  Text: PChar;
begin
  Level := Raised.ClassType;
  while (Level.ClassParent <> nil) and (Level.ClassParent <> TObject) do
    Level := Level.ClassParent;
  if (Level.ClassName <> 'Exception') or (Level.InstanceSize <> 3 * SizeOf(Pointer)) or
    (PVmt(Level)^.vInitTable = nil) then
    Exit;
  Text := PPointer(Raised)[1];
  if Readable(Text - SizeOf(SizeInt), SizeOf(SizeInt)) and Readable(Text, PSizeInt(Text)[-1]) then
    AddBytes('message', Text, PSizeInt(Text)[-1]);
end;

{ A program can raise an exception that has been freed already. }
function IsObject(Raised: TObject): Boolean;
var
  Table: PVmt;
begin
  if not Readable(Pointer(Raised), SizeOf(Pointer)) then
    Exit(False);
  Table := PPointer(Raised)^;
  Result := Readable(Table, SizeOf(TVmt)) and (Table^.vInstanceSize > 0) and
    (Table^.vInstanceSize = -Table^.vInstanceSize2);
end;

procedure Launch(const Place: TPlace; Again: Boolean);
begin
  Newest^.InFlight := True;
  OpenEvent('throw');
  if IsObject(Newest^.Raised) then
  begin
    AddText('type', Newest^.Raised.ClassName);
    AddMessage(Newest^.Raised);
  end;
  AddFlag('rethrow', Again);
  AddFlag('injected', IsInjected(Newest^.Raised));
  AddPlace(Place);
  WriteEvent;
end;

procedure ReportNothing(Raised: TObject; Address: CodePointer; Count: LongInt;
  Frames: PCodePointer);
begin
end;

{ Every finally block has run by now, so the routines that are left have nothing more to do. }
procedure Escape;
begin
  while Top <> nil do
    Unwind;
  Newest^.InFlight := False;
  OpenEvent('escape');
  WriteEvent;
  ExceptProc := @ReportNothing;
end;

procedure NoteIfUnhandled;
begin
  if InnermostHandler <> nil then
    Exit;
  if IsInjected(Newest^.Raised) then
  begin
    Escape;
    Exit;
  end;
  OpenEvent('terminate');
  WriteEvent;
end;

procedure NoteRaise(Raised: TObject; Address: PByte);
var
  Entry: PRaise;
  Place: TPlace;
begin
  Entry := SpareRaises;
  if Entry = nil then
    Entry := Allocate(SizeOf(TRaise));
  SpareRaises := Entry^.Older;
  Entry^ := Default(TRaise);
  Entry^.Older := Newest;
  Entry^.Raised := Raised;
  Newest := Entry;

  Place := CallSite;
  // A fault is no call: Address is the instruction that failed.
  if (Top <> nil) and (Top^.Routine <> nil) and (Top^.Routine^.RowCount > 0) and
    Holds(Top^.Routine, Address) and (Address <> ReturnAddress(Top)) then
    Place := PlaceAt(Top^.Routine, Address);
  if IsInjected(Raised) and not WasInjected then
    Place := InjectedAt;
  Launch(Place, IsInjected(Raised) and WasInjected);
  WasInjected := WasInjected or IsInjected(Raised);
  NoteIfUnhandled;
end;

procedure NoteReraise;
begin
  if Newest = nil then
    Exit;
  if not Newest^.InFlight then
    Launch(CallSite, True);
  NoteIfUnhandled;
end;

procedure NoteCatch(const Place: TPlace);
begin
  if (Newest = nil) or not Newest^.InFlight then
    Exit;
  Newest^.InFlight := False;
  OpenEvent('catch');
  AddPlace(Place);
  WriteEvent;
end;

procedure Drop(var Link: PRaise);
var
  Entry: PRaise;
begin
  Entry := Link;
  Link := Entry^.Older;
  Entry^.Older := SpareRaises;
  SpareRaises := Entry;
end;

procedure NoteDone;
begin
  // An empty except block, or one inside a library, shows only now.
  NoteCatch(Nowhere);
  if Newest <> nil then
    Drop(Newest);
end;

procedure Replace(Older: PRaise);
begin
  Older^.InFlight := False;
  OpenEvent('replace');
  WriteEvent;
end;

procedure NoteOlderDone;
begin
  if (Newest = nil) or (Newest^.Older = nil) then
    Exit;
  if Newest^.InFlight and Newest^.Older^.InFlight then
    Replace(Newest^.Older);
  Drop(Newest^.Older);
end;

procedure NoteJump(const Target: jmp_buf);
var
  Handler: PExceptAddr;
  Older: PRaise;
  IsException: Boolean;
begin
  Handler := InnermostHandler;
  IsException := (Newest <> nil) and Newest^.InFlight and (Handler <> nil) and
    (Handler^.Buf = @Target);
  if IsException then
  begin
    Older := Newest^.Older;
    while (Older <> nil) and not Older^.InFlight do
      Older := Older^.Older;
    // Leaving the finally block that an older exception started, this one takes its place.
    if (Older <> nil) and (Older^.NextStop = Handler) then
      Replace(Older);
    Newest^.NextStop := Handler^.Next;
  end;
  while (Top <> nil) and (Top^.Routine <> nil) and (PtrUInt(Top^.Base) < Target.rsp) do
    if IsException then
      Unwind
    else
      Leave(nil);
  if Top <> nil then
    Top^.Running := Nowhere;
end;

end.
