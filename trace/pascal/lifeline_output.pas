{ Records what the program writes to its standard text files, at the Write that does it, and
  leaves their buffering as it is. }
unit lifeline_output;

{$I lifeline.inc}{$D-}

interface

{ Each thread has its own standard files, so each must call this. Calling it again is harmless. }
procedure CaptureOutput;

implementation

uses lifeline_events, lifeline_frames;

type
  TFileRoutine = procedure(var Stream: TextRec);

  { Kept in the file's UserData, which the standard files do not use. }
  PCapture = ^TCapture;
  TCapture = record
    Send, Flush: TFileRoutine;
    Recorded: SizeInt; // How much of the buffer is in the trace.
    Unfinished: string[3]; // The start of a character that the buffer's end has cut.
  end;

threadvar
  IsCaptured: Boolean;

procedure WriteOutput(const Stream: TextRec; Bytes: PChar; Count: SizeInt);
begin
  if Count = 0 then
    Exit;
  OpenEvent('output');
  if Stream.Handle = StdErrorHandle then
    AddText('stream', 'stderr');
  AddBytes('text', Bytes, Count);
  AddPlace(CallSite);
  WriteEvent;
end;

{ How many bytes at the end start a character and do not finish it. }
function UnfinishedSize(Bytes: PChar; Count: SizeInt): Integer;
var
  Size: Integer;
begin
  for Size := 1 to 3 do
    if (Size <= Count) and (CharacterSize(Bytes[Count - Size]) > Size) then
      Exit(Size)
    else if (Size > Count) or (Bytes[Count - Size] < #$80) then
      Break;
  Result := 0;
end;

procedure WritePiece(const Stream: TextRec; var Capture: TCapture; Bytes: PChar; Count: SizeInt);
var
  Whole: string[4];
  Cut: Integer;
begin
  Whole := Capture.Unfinished;
  Capture.Unfinished := '';
  while (Whole <> '') and (Length(Whole) < CharacterSize(Whole[1])) do
  begin
    if Count = 0 then
    begin
      Capture.Unfinished := Whole;
      Exit;
    end;
    if not (Bytes^ in [#$80..#$BF]) then
      Break;
    Whole := Whole + Bytes^;
    Inc(Bytes);
    Dec(Count);
  end;
  WriteOutput(Stream, @Whole[1], Length(Whole));
  Cut := UnfinishedSize(Bytes, Count);
  WriteOutput(Stream, Bytes, Count - Cut);
  Move(Bytes[Count - Cut], Capture.Unfinished[1], Cut);
  SetLength(Capture.Unfinished, Cut);
end;

procedure RecordAndPass(var Stream: TextRec; Original: TFileRoutine);
var
  Capture: PCapture;
begin
  Capture := PCapture(@Stream.UserData);
  if (Stream.BufPos > Capture^.Recorded) and Acquire then
  begin
    NoticeChanges;
    WritePiece(Stream, Capture^, PChar(Stream.BufPtr) + Capture^.Recorded,
      Stream.BufPos - Capture^.Recorded);
    Release;
  end;
  if Assigned(Original) then
    Original(Stream);
  Capture^.Recorded := Stream.BufPos;
end;

procedure SendBuffer(var Stream: TextRec);
begin
  RecordAndPass(Stream, PCapture(@Stream.UserData)^.Send);
end;

procedure EndWrite(var Stream: TextRec);
begin
  RecordAndPass(Stream, PCapture(@Stream.UserData)^.Flush);
end;

procedure CaptureFile(var Stream: TextRec);
var
  Capture: PCapture;
begin
  // A file that has a name, or that a unit such as Crt has taken over, is left alone.
  if (Stream.Mode <> fmOutput) or (Stream.Name[0] <> #0) or
    (Stream.CloseFunc <> TextRec(StdErr).CloseFunc) then
    Exit;
  Capture := PCapture(@Stream.UserData);
  Capture^ := Default(TCapture);
  Capture^.Send := TFileRoutine(Stream.InOutFunc);
  Capture^.Flush := TFileRoutine(Stream.FlushFunc);
  Stream.InOutFunc := @SendBuffer;
  Stream.FlushFunc := @EndWrite;
end;

procedure CaptureOutput;
begin
  if IsCaptured then
    Exit;
  IsCaptured := True;
  CaptureFile(TextRec(Output));
  CaptureFile(TextRec(StdOut));
  CaptureFile(TextRec(ErrOutput));
  CaptureFile(TextRec(StdErr));
end;

end.
