{ The trace file. Each event is one write, so whatever ends the program, the file has every event
  up to that moment. }
unit lifeline_events;

{$I lifeline.inc}{$D-}{$optimization level2}

interface

type
  TPlace = record
    Source: Integer;
    Line: Integer; // Zero if it is not known.
  end;

const
  Nowhere: TPlace = (Source: 0; Line: 0);

var
  Recording: Boolean = False;

{ Opens the file that LIFELINE_TRACE names, if it names one. }
procedure StartRecording;

{ Takes the lock that guards all the recorder's state. False, and no lock, if nothing is to be
  recorded: recording is off, this is a forked child, or a signal has interrupted the recorder. }
function Acquire: Boolean;
procedure Release;

{ Zero for the thread that started the program. }
function ThreadNumber: Integer;

procedure OpenEvent(const Kind: ShortString);
procedure AddBytes(const Key: ShortString; Bytes: PChar; Count: SizeInt);
{ Adds nothing if Text is empty. }
procedure AddText(const Key, Text: ShortString);
procedure AddNumber(const Key: ShortString; Number: Int64);
{ Adds nothing unless Flag is set. }
procedure AddFlag(const Key: ShortString; Flag: Boolean);
procedure AddPlace(const Place: TPlace);
procedure WriteEvent;
{ The same for an event that does not count towards LIFELINE_MAX_EVENTS. }
procedure WriteUncounted;

procedure WriteExit(Status: Integer);

{ How many bytes the UTF-8 character that starts with Lead has. }
function CharacterSize(Lead: Char): Integer;

implementation

uses BaseUnix, Unix, Syscall, lifeline_arena;

const
  // Out of the way of the program's own files, which get the numbers they would get untraced.
  FirstDescriptor = 200;
  DuplicateDescriptor = 0;
  CloseOnExec = 1;
  StatusAtLimit = 0;
  NoMoreRoom = '{"event":"exit","limit":"file"}'#10;
  Taken = 'LIFELINE_TRACE_TAKEN';

var
  Descriptor: cint;
  IsStream: Boolean;
  Written: Int64 = 0;
  LargestSize: QWord = High(QWord); // Writing more would raise SIGXFSZ.
  { The ends of two lines. NoMoreRoom fits between the first and the end of the file. }
  Retreat: Int64 = 0;
  NextRetreat: Int64 = 0;
  Process: TPid;
  Lock: Integer = 0;
  Threads: Integer = 0;
  EventsLeft: Int64 = High(Int64);
  Line: PChar = nil;
  LineSize: SizeInt = 0;
  LineCapacity: SizeInt = 0;

threadvar
  Busy: Boolean;
  ThreadOrdinal: Integer;
  ProgramErrno: cint;

procedure PutBytes(Bytes: PChar; Count: SizeInt);
var
  Larger: PChar;
begin
  if LineSize + Count > LineCapacity then
  begin
    LineCapacity := 2 * (LineSize + Count);
    Larger := Allocate(LineCapacity);
    Move(Line^, Larger^, LineSize);
    Line := Larger;
  end;
  Move(Bytes^, Line[LineSize], Count);
  Inc(LineSize, Count);
end;

procedure Put(const Text: ShortString);
begin
  PutBytes(@Text[1], Length(Text));
end;

function Send(Target: cint): Boolean;
var
  Done, Count: SizeInt;
begin
  Done := 0;
  repeat
    Count := FpWrite(Target, Line + Done, LineSize - Done);
    if Count > 0 then
      Inc(Done, Count);
  until (Done = LineSize) or (Count = 0) or ((Count < 0) and (FpGetErrno <> ESysEINTR));
  Result := Done = LineSize;
  LineSize := 0;
end;

function Describe(Error: cint): ShortString;
begin
  case Error of
    ESysEBUSY: Result := 'another program is recording to it';
    ESysENOSPC: Result := 'No space left on device';
    ESysEDQUOT: Result := 'Disk quota exceeded';
    ESysEFBIG: Result := 'File too large';
    ESysENOENT: Result := 'No such file or directory';
    ESysEACCES: Result := 'Permission denied';
    ESysEISDIR: Result := 'Is a directory';
    ESysENOTDIR: Result := 'Not a directory';
  else
    Str(Error, Result);
    Result := 'error ' + Result;
  end;
end;

{ The traced program carries on without a trace. }
procedure GiveUp(Error: cint);
var
  Path: PChar;
begin
  Recording := False;
  Path := FpGetEnv(PChar('LIFELINE_TRACE'));
  LineSize := 0;
  Put('lifeline: cannot write ');
  PutBytes(Path, StrLen(Path));
  Put(': ' + Describe(Error) + #10);
  Send(StdErrorHandle);
end;

{ The last line goes over bytes that the file has already, so it needs no room. }
procedure EndFullFile(Error: cint);
begin
  if not IsStream and (Retreat > 0) and
    (FpPWrite(Descriptor, PChar(NoMoreRoom), Length(NoMoreRoom), Retreat) > 0) then
    FpFtruncate(Descriptor, Retreat + Length(NoMoreRoom));
  GiveUp(Error);
end;

procedure SendLine;
begin
  Put('}'#10);
  Inc(Written, LineSize);
  if not Recording then
    LineSize := 0
  else if QWord(Written) > LargestSize then
    EndFullFile(ESysEFBIG)
  else if not Send(Descriptor) then
    EndFullFile(FpGetErrno)
  else if Written - NextRetreat >= Length(NoMoreRoom) then
  begin
    Retreat := NextRetreat;
    NextRetreat := Written;
  end;
end;

{ Puts Setting ahead of the environment that this program hands to those it starts. }
procedure Bequeath(const Setting: ShortString);
var
  Count: SizeInt = 0;
  Longer: PPChar;
begin
  while envp[Count] <> nil do
    Inc(Count);
  Longer := Allocate((Count + 2) * SizeOf(PChar));
  Longer[0] := @Keep(Setting + #0)^[1];
  Move(envp^, Longer[1], Count * SizeOf(PChar));
  envp := Longer;
end;

{ Whether the file is this program's to write. The programs that it starts inherit LIFELINE_TRACE
  and may outlive its lock, so they inherit word of this claim too. }
function Claim(Opened: cint): Boolean;
var
  Status: Stat;
  Device, Inode: ShortString;
begin
  Status := Default(Stat);
  FpFStat(Opened, Status);
  IsStream := not FpS_ISREG(Status.st_mode);
  if FpS_ISCHR(Status.st_mode) then
    Exit(True);
  Str(Status.st_dev, Device);
  Str(Status.st_ino, Inode);
  Result := (StrPas(FpGetEnv(PChar(Taken))) <> Device + ':' + Inode) and
    ((FpFlock(Opened, LOCK_EX or LOCK_NB) = 0) or (FpGetErrno <> ESysEWOULDBLOCK));
  if Result then
    Bequeath(Taken + '=' + Device + ':' + Inode);
end;

procedure ReadLimit;
var
  Limit: Int64;
  Error: Word;
begin
  Val(StrPas(FpGetEnv(PChar('LIFELINE_MAX_EVENTS'))), Limit, Error);
  if (Error = 0) and (Limit > 0) then
    EventsLeft := Limit;
end;

procedure StartRecording;
var
  Path: PChar;
  Opened: cint;
  Limit: TRLimit;
begin
  Path := FpGetEnv(PChar('LIFELINE_TRACE'));
  if (Path = nil) or (Path^ = #0) then
    Exit;
  Opened := FpOpen(Path, O_WRONLY or O_CREAT, &666);
  if Opened < 0 then
  begin
    GiveUp(FpGetErrno);
    Exit;
  end;
  if not Claim(Opened) then
  begin
    FpClose(Opened);
    GiveUp(ESysEBUSY);
    Exit;
  end;
  FpFtruncate(Opened, 0);
  if not IsStream and (FpGetRLimit(RLIMIT_FSIZE, @Limit) = 0) then
    LargestSize := Limit.rlim_cur;
  Descriptor := FpFcntl(Opened, DuplicateDescriptor, FirstDescriptor);
  if Descriptor < 0 then
    Descriptor := Opened
  else
    FpClose(Opened);
  FpFcntl(Descriptor, F_SETFD, CloseOnExec);
  Process := FpGetPid;
  ThreadNumber;
  ReadLimit;
  Recording := True;
  Put('{"lifeline":1');
  SendLine;
end;

function Acquire: Boolean;
begin
  Result := Recording and not Busy and (FpGetPid = Process);
  if not Result then
    Exit;
  Busy := True;
  ProgramErrno := FpGetErrno;
  while InterlockedExchange(Lock, 1) <> 0 do
    Do_SysCall(syscall_nr_sched_yield);
end;

procedure Release;
begin
  InterlockedExchange(Lock, 0);
  FpSetErrno(ProgramErrno);
  Busy := False;
end;

function ThreadNumber: Integer;
begin
  if ThreadOrdinal = 0 then
    ThreadOrdinal := InterlockedIncrement(Threads);
  Result := ThreadOrdinal - 1;
end;

function CharacterSize(Lead: Char): Integer;
begin
  case Lead of
    #$C2..#$DF: Result := 2;
    #$E0..#$EF: Result := 3;
    #$F0..#$F4: Result := 4;
  else
    Result := 1;
  end;
end;

{ The size of the well-formed UTF-8 character of several bytes at Bytes, or zero. }
function WellFormed(Bytes: PChar; Count: SizeInt): Integer;
var
  I: Integer;
begin
  Result := CharacterSize(Bytes^);
  if (Result = 1) or (Result > Count) then
    Exit(0);
  for I := 1 to Result - 1 do
    if not (Bytes[I] in [#$80..#$BF]) then
      Exit(0);
  if ((Bytes^ = #$E0) and (Bytes[1] < #$A0)) or ((Bytes^ = #$ED) and (Bytes[1] > #$9F)) or
    ((Bytes^ = #$F0) and (Bytes[1] < #$90)) or ((Bytes^ = #$F4) and (Bytes[1] > #$8F)) then
    Result := 0;
end;

procedure OpenEvent(const Kind: ShortString);
begin
  Put('{"event":"' + Kind + '"');
  if ThreadNumber <> 0 then
    AddNumber('thread', ThreadNumber);
end;

procedure AddBytes(const Key: ShortString; Bytes: PChar; Count: SizeInt);
var
  Size: Integer;
begin
  Put(',"' + Key + '":"');
  while Count > 0 do
  begin
    Size := 1;
    case Bytes^ of
      '"', '\': Put('\' + Bytes^);
      #10: Put('\n');
      #0..#9, #11..#31: Put('\u' + HexStr(Ord(Bytes^), 4));
      #128..#255:
        if WellFormed(Bytes, Count) = 0 then
          Put('\ufffd')
        else
        begin
          Size := CharacterSize(Bytes^);
          PutBytes(Bytes, Size);
        end;
    else
      PutBytes(Bytes, 1);
    end;
    Inc(Bytes, Size);
    Dec(Count, Size);
  end;
  Put('"');
end;

procedure AddText(const Key, Text: ShortString);
begin
  if Text <> '' then
    AddBytes(Key, @Text[1], Length(Text));
end;

procedure AddNumber(const Key: ShortString; Number: Int64);
var
  Digits: ShortString;
begin
  Str(Number, Digits);
  Put(',"' + Key + '":' + Digits);
end;

procedure AddFlag(const Key: ShortString; Flag: Boolean);
begin
  if Flag then
    Put(',"' + Key + '":true');
end;

procedure AddPlace(const Place: TPlace);
begin
  if Place.Line = 0 then
    Exit;
  if Place.Source <> 0 then
    AddNumber('file', Place.Source);
  AddNumber('line', Place.Line);
end;

procedure WriteEvent;
begin
  SendLine;
  Dec(EventsLeft);
  if Recording and (EventsLeft <= 0) then
  begin
    Put('{"event":"exit","limit":"events"');
    SendLine;
    Quit(StatusAtLimit);
  end;
end;

procedure WriteUncounted;
begin
  SendLine;
end;

procedure WriteExit(Status: Integer);
begin
  OpenEvent('exit');
  AddNumber('status', Status and 255);
  SendLine;
end;

end.
