{ The value of a field, as Pascal would write it. }
unit lifeline_values;

{$I lifeline.inc}{$D-}{$optimization level2}

interface

uses lifeline_code;

{ A number that changes when the value at Address does. Checked is the caller's to keep: the
  characters of a string are checked for being there only when they have moved. }
function Fingerprint(Slot: PSlot; Address: Pointer; var Checked: Pointer): QWord;

{ Not for references, whose value is an object. }
function ValueText(Slot: PSlot; Address: Pointer): ShortString;

implementation

uses lifeline_arena;

const
  Unknown = '...';
  LongestText = 100;

function Bits(Address: Pointer; Size: Integer): QWord;
begin
  case Size of
    1: Result := PByte(Address)^;
    2: Result := PWord(Address)^;
    4: Result := PCardinal(Address)^;
    8: Result := PQWord(Address)^;
  else
    Result := 0;
  end;
end;

{ The characters of a string. False if it is damaged. }
function FindText(Slot: PSlot; Address, Checked: Pointer; out Text: PChar;
  out Count: SizeInt): Boolean;
begin
  Count := 0;
  if Slot^.Kind = vkShortString then
  begin
    Text := PChar(Address) + 1;
    Count := PByte(Address)^;
    Exit(True);
  end;
  Text := PPointer(Address)^;
  if Text = nil then
    Exit(True);
  Result := (Text = Checked) or Readable(Text - SizeOf(SizeInt), SizeOf(SizeInt) + 1);
  if Result then
    Count := PSizeInt(Text)[-1];
  Result := Result and (Count >= 0) and ((Text = Checked) or Readable(Text, Count));
end;

function Hash(Bytes: PChar; Count: SizeInt): QWord;
var
  I: SizeInt;
begin
  Result := 0;
  for I := 0 to Count - 1 do
    Result := (Result xor Ord(Bytes[I])) * 1099511628211;
end;

function Fingerprint(Slot: PSlot; Address: Pointer; var Checked: Pointer): QWord;
var
  Text: PChar;
  Count: SizeInt;
begin
  case Slot^.Kind of
    vkOpaque: Result := 0;
    vkFloat: Result := Hash(Address, Slot^.Size);
    vkShortString, vkAnsiString, vkUnicodeString:
      begin
        if not FindText(Slot, Address, Checked, Text, Count) then
          Exit(High(QWord));
        Checked := Text;
        Result := QWord(Count);
        if Count > LongestText then
          Count := LongestText;
        Inc(Result, Hash(Text, Count * (1 + Ord(Slot^.Kind = vkUnicodeString))));
      end;
  else
    Result := Bits(Address, Slot^.Size);
  end;
end;

function Escaped(Code: Word; IsWide: Boolean): ShortString;
begin
  if Code = Ord('''') then
    Result := ''''''
  else if (Code >= 32) and ((Code < 127) or not IsWide) then
    Result := Chr(Code)
  else
  begin
    Str(Code, Result);
    Result := '''#' + Result + '''';
  end;
end;

function Quoted(Text: PChar; Count: SizeInt; IsWide: Boolean): ShortString;
var
  I: SizeInt;
begin
  Result := '''';
  for I := 0 to Count - 1 do
  begin
    // A cut never falls inside a UTF-8 character.
    if (Length(Result) > LongestText) and
      (IsWide or not (Text[I] in [#$80..#$BF]) or (Length(Result) > LongestText + 4)) then
      Exit(Result + '''' + Unknown);
    if IsWide then
      Result := Result + Escaped(PWord(Text)[I], True)
    else
      Result := Result + Escaped(Ord(Text[I]), False);
  end;
  Result := Result + '''';
end;

function CharText(Code: QWord): ShortString;
begin
  if (Code >= 32) and (Code < 127) then
    Exit('''' + Escaped(Code, False) + '''');
  Str(Code, Result);
  Result := '#' + Result;
end;

{ With the fewest decimals that read back as the same number. }
function FloatText(Address: Pointer; Size: Integer): ShortString;
var
  Value, Parsed: Double;
  Decimals: Integer;
  Error: Word;
begin
  // Arithmetic on an infinity or a NaN would raise, so they are told by their bits.
  if (Size = SizeOf(Single)) and (PCardinal(Address)^ shr 23 and $FF <> $FF) then
    Value := PSingle(Address)^
  else if (Size = SizeOf(Double)) and (PQWord(Address)^ shr 52 and $7FF <> $7FF) then
    Value := PDouble(Address)^
  else
    Exit(Unknown);
  if Abs(Value) < 1E15 then
    for Decimals := 1 to 17 do
    begin
      Str(Value:0:Decimals, Result);
      Val(Result, Parsed, Error);
      if (Error = 0) and
        ((Parsed = Value) or ((Size = SizeOf(Single)) and (Single(Parsed) = Value))) then
        Exit;
    end;
  Str(Value, Result);
  if Result[1] = ' ' then
    Delete(Result, 1, 1);
end;

function EnumeratorText(Enumerator: PEnumerator; Value: QWord): ShortString;
begin
  while (Enumerator <> nil) and (Enumerator^.Value <> Value) do
    Enumerator := Enumerator^.Next;
  if Enumerator = nil then
    Result := Unknown
  else
    Result := Enumerator^.Name^;
end;

function ValueText(Slot: PSlot; Address: Pointer): ShortString;
const
  Truth: array[Boolean] of string[5] = ('False', 'True');
var
  Raw: QWord;
  Spare: Integer;
  Text: PChar;
  Count: SizeInt;
begin
  Result := Unknown;
  if Slot^.Kind = vkOpaque then
    Exit;
  Raw := Bits(Address, Slot^.Size);
  Spare := 64 - 8 * Slot^.Size;
  case Slot^.Kind of
    vkSigned: Str(SarInt64(Int64(Raw shl Spare), Spare), Result);
    vkUnsigned: Str(Raw, Result);
    vkBoolean: Result := Truth[Raw <> 0];
    vkChar: Result := CharText(Raw);
    vkFloat: Result := FloatText(Address, Slot^.Size);
    vkEnumeration: Result := EnumeratorText(Slot^.Enumerators, Raw);
  else
    if FindText(Slot, Address, nil, Text, Count) then
      Result := Quoted(Text, Count, Slot^.Kind = vkUnicodeString);
  end;
end;

end.
