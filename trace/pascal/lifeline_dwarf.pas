{ Fills the tables of lifeline_code from the program's own debug information. }
unit lifeline_dwarf;

{$I lifeline.inc}{$D-}

interface

procedure ReadDebugInformation;

implementation

uses BaseUnix, lifeline_arena, lifeline_code, lifeline_events, lifeline_libdw, lifeline_sources;

var
  // Of the unit that is being read.
  Rows: PRow;
  RowCount: Integer;
  InLifeline: Boolean;

function NameOf(const Die: TDie): ShortString;
begin
  Result := StrPas(dwarf_diename(Die));
end;

function NumberOf(const Die: TDie; Name: Cardinal): QWord;
var
  Attribute: TAttribute;
begin
  if dwarf_formudata(dwarf_attr(Die, Name, Attribute), Result) <> 0 then
    Result := 0;
end;

{ Replaces Die with its type. }
function ToType(var Die: TDie): Boolean;
var
  Attribute: TAttribute;
begin
  Result := dwarf_formref_die(dwarf_attr(Die, DW_AT_type, Attribute), Die) <> nil;
end;

function ReadOperations(const Die: TDie; Name: Cardinal; out Operations: POperation): SizeUInt;
var
  Attribute: TAttribute;
begin
  if (dwarf_attr(Die, Name, Attribute) = nil) or
    (dwarf_getlocation(@Attribute, Operations, Result) <> 0) then
    Result := 0;
end;

{ Whether the attribute Name is the one operation Atom, whose operand is then Offset. }
function Locate(const Die: TDie; Name: Cardinal; Atom: Byte; out Offset: PtrInt): Boolean;
var
  Operations: POperation;
begin
  Offset := 0;
  Result := (ReadOperations(Die, Name, Operations) = 1) and (Operations^.Atom = Atom);
  if Result then
    Offset := Operations^.Number;
end;

function ReadEnumerators(const Die: TDie): PEnumerator;
var
  Child: TDie;
  Enumerator: PEnumerator;
begin
  Result := nil;
  if dwarf_child(Die, Child) = 0 then
    repeat
      Enumerator := Allocate(SizeOf(TEnumerator));
      Enumerator^.Name := Keep(NameOf(Child));
      Enumerator^.Value := NumberOf(Child, DW_AT_const_value);
      Enumerator^.Next := Result;
      Result := Enumerator;
    until dwarf_siblingof(Child, Child) <> 0;
end;

function BaseKind(const Die: TDie): TValueKind;
begin
  case NumberOf(Die, DW_AT_encoding) of
    DW_ATE_boolean: Result := vkBoolean;
    DW_ATE_float: Result := vkFloat;
    DW_ATE_signed: Result := vkSigned;
    DW_ATE_unsigned: Result := vkUnsigned;
    DW_ATE_unsigned_char: Result := vkChar;
  else
    Result := vkOpaque;
  end;
  // Currency is a whole number of ten-thousandths, and is described as one.
  if (NameOf(Die) = 'Currency') or (NameOf(Die) = 'Comp') then
    Result := vkOpaque;
end;

{ Most have no name. They are the only arrays whose elements start one byte in. }
function IsShortString(const Die: TDie): Boolean;
var
  Operations: POperation;
begin
  Result := (ReadOperations(Die, DW_AT_data_location, Operations) = 3) and
    (Operations[1].Atom = DW_OP_lit1);
end;

procedure ReadType(Die: TDie; Slot: PSlot);
begin
  repeat
    if not ToType(Die) then
      Exit;
    if Slot^.Size <= 0 then
      Slot^.Size := dwarf_bytesize(Die);
  until (dwarf_tag(Die) <> DW_TAG_typedef) and (dwarf_tag(Die) <> DW_TAG_subrange_type);
  case dwarf_tag(Die) of
    DW_TAG_base_type: Slot^.Kind := BaseKind(Die);
    DW_TAG_enumeration_type:
      begin
        Slot^.Kind := vkEnumeration;
        Slot^.Enumerators := ReadEnumerators(Die);
      end;
    DW_TAG_array_type:
      if IsShortString(Die) then
        Slot^.Kind := vkShortString
      else if NameOf(Die) = 'AnsiString' then
        Slot^.Kind := vkAnsiString
      else if NameOf(Die) = 'UnicodeString' then
        Slot^.Kind := vkUnicodeString;
    DW_TAG_interface_type: Slot^.Kind := vkInterface;
    DW_TAG_pointer_type:
      if ToType(Die) then
        case dwarf_tag(Die) of
          DW_TAG_class_type: Slot^.Kind := vkObject;
          DW_TAG_interface_type: Slot^.Kind := vkInterface;
        end;
  end;
  if Slot^.Kind in References + [vkAnsiString, vkUnicodeString] then
    Slot^.Size := SizeOf(Pointer);
end;

function NewSlot(const Die: TDie; Offset: PtrInt): PSlot;
begin
  Result := Allocate(SizeOf(TSlot));
  Result^.Name := Keep(NameOf(Die));
  Result^.Offset := Offset;
  Result^.IsParameter := dwarf_tag(Die) = DW_TAG_formal_parameter;
  ReadType(Die, Result);
end;

procedure Append(var Slots: PSlot; Slot: PSlot);
var
  Link: ^PSlot;
begin
  Link := @Slots;
  while Link^ <> nil do
    Link := @Link^^.Next;
  Link^ := Slot;
end;

{ Only variables that can refer to an object are followed. }
procedure AddVariable(var Slots: PSlot; const Die: TDie; Offset: PtrInt);
var
  Slot: PSlot;
begin
  if NameOf(Die) = '$result' then
  begin
    Slot := NewSlot(Die, Offset);
    Slot^.Name := Keep('Result');
  end
  else if Pos('$', NameOf(Die)) = 0 then
    Slot := NewSlot(Die, Offset)
  else
    Exit;
  if (Slot^.Kind in References) and (SlotAt(Slots, Offset) = nil) then
    Append(Slots, Slot);
end;

{ The step that a virtual method stands for, by its place in the class's table. A method that only
  has the same name is none. }
function StepOfVirtual(const Die: TDie): TStep;
var
  Operations: POperation;
begin
  Result := stNone;
  if ReadOperations(Die, DW_AT_vtable_elem_location, Operations) = 3 then
    case Operations[1].Number of
      vmtNewInstance: Result := stNewInstance;
      vmtFreeInstance: Result := stFreeInstance;
      vmtAfterConstruction: Result := stAfterConstruction;
      vmtBeforeDestruction: Result := stBeforeDestruction;
    end;
end;

procedure ReadVariables(const Die: TDie; Routine: PRoutine);
const
  Finished = '$vmt_afterconstruction_local';
var
  IsConstructor: Boolean = False;
  Child: TDie;
  Offset: PtrInt;
begin
  if dwarf_child(Die, Child) = 0 then
    repeat
      // The compiler gives constructors and destructors, whatever their names, this parameter.
      if (NameOf(Child) = '$vmt') and (Routine^.Owner <> nil) then
        Routine^.Step := stDestructor;
      if NameOf(Child) = Finished then
        IsConstructor := True;
      if not Locate(Child, DW_AT_location, DW_OP_breg6, Offset) then
        Continue;
      if NameOf(Child) = Finished then
        Routine^.FinishedOffset := Offset
      else if (NameOf(Child) = 'this') and (Routine^.Owner <> nil) then
        Routine^.SelfOffset := Offset
      else if not InLifeline then
        AddVariable(Routine^.Variables, Child, Offset);
    until dwarf_siblingof(Child, Child) <> 0;
  if (Routine^.Step = stDestructor) and IsConstructor then
    Routine^.Step := stConstructor;
end;

procedure ReadRoutine(const Die: TDie; Owner: PLayout);
var
  Routine: PRoutine;
  I: Integer;
begin
  Routine := Allocate(SizeOf(TRoutine));
  if (dwarf_lowpc(Die, Routine^.Start) <> 0) or (dwarf_highpc(Die, Routine^.Stop) <> 0) or
    (Routine^.Start = nil) then
    Exit;
  Routine^.Name := Keep(NameOf(Die));
  Routine^.Owner := Owner;
  if Owner <> nil then
    Routine^.Step := StepOfVirtual(Die);
  ReadVariables(Die, Routine);
  for I := RowCount - 1 downto 0 do
    if Holds(Routine, Rows[I].Address) then
    begin
      Routine^.Rows := @Rows[I];
      Inc(Routine^.RowCount);
    end;
  if InLifeline then
  begin
    if Routine^.Step = stNone then
      Exit;
  end
  else if (Routine^.RowCount = 0) or (Routine^.Rows^.Place.Source < 0) then
    Exit;
  if Routine^.Name^ = '$main' then
    MainRoutine := Routine;
  Routine^.Next := Routines;
  Routines := Routine;
end;

function NewLayout(const Die: TDie): PLayout;
begin
  Result := Allocate(SizeOf(TLayout));
  Result^.Name := Keep(BareName(NameOf(Die)));
  Result^.Size := dwarf_bytesize(Die);
  Result^.Next := Layouts;
  Layouts := Result;
end;

procedure MainBlock; external name 'PASCALMAIN';

function HasCode(const Die: TDie; Address: PByte): Boolean;
var
  Start, Stop: PByte;
begin
  Result := (dwarf_lowpc(Die, Start) = 0) and (dwarf_highpc(Die, Stop) = 0) and
    (Start <= Address) and (Address < Stop);
end;

procedure ReadChildren(const Parent: TDie; Owner: PLayout; OfProgram: Boolean = False);
var
  Die: TDie;
  Offset: PtrInt;
begin
  if dwarf_child(Parent, Die) = 0 then
    repeat
      case dwarf_tag(Die) of
        DW_TAG_class_type: ReadChildren(Die, NewLayout(Die));
        DW_TAG_structure_type: ReadChildren(Die, nil);
        DW_TAG_subprogram:
          begin
            ReadRoutine(Die, Owner);
            ReadChildren(Die, nil);
          end;
        DW_TAG_member:
          if (Owner <> nil) and not InLifeline and (Pos('$', NameOf(Die)) = 0) and
            Locate(Die, DW_AT_data_member_location, DW_OP_plus_uconst, Offset) then
            Append(Owner^.Fields, NewSlot(Die, Offset));
        DW_TAG_variable:
          if (RowCount > 0) and Locate(Die, DW_AT_location, DW_OP_addr, Offset) and
            (Offset <> 0) then
          begin
            AddVariable(Globals, Die, Offset);
            if OfProgram and (Pos('_STATIC_', UpCase(NameOf(Die))) = 0) and
              (SlotAt(Globals, Offset) <> nil) then
              SlotAt(Globals, Offset)^.IsOfProgram := True;
          end;
      end;
    until dwarf_siblingof(Die, Die) <> 0;
end;

procedure ReadRows(const CompileUnit: TDie);
var
  Lines, Line: Pointer;
  Count: SizeUInt;
  I: SizeInt;
  Row: TRow;
  IsEnd: Boolean;
  Attribute: TAttribute;
  Folder: PChar;
begin
  RowCount := 0;
  if InLifeline or (dwarf_getsrclines(CompileUnit, Lines, Count) <> 0) then
    Exit;
  Folder := dwarf_formstring(dwarf_attr(CompileUnit, DW_AT_comp_dir, Attribute));
  // The last line is in the unit's own file, which so comes before the files that it includes.
  SourceNumber(Folder, dwarf_linesrc(dwarf_onesrcline(Lines, Count - 1), nil, nil));
  Rows := Allocate(Count * SizeOf(TRow));
  for I := 0 to SizeInt(Count) - 1 do
  begin
    Line := dwarf_onesrcline(Lines, I);
    dwarf_lineendsequence(Line, IsEnd);
    if IsEnd then
      Continue;
    dwarf_lineaddr(Line, Row.Address);
    dwarf_lineno(Line, Row.Place.Line);
    Row.Place.Source := SourceNumber(Folder, dwarf_linesrc(Line, nil, nil));
    if Row.Place.Source < 0 then
      Row.Place.Line := 0;
    if (RowCount = 0) or (Rows[RowCount - 1].Address <> Row.Address) then
      Inc(RowCount);
    Rows[RowCount - 1] := Row;
  end;
end;

procedure ReadUnit(const Die: TDie);
begin
  InLifeline := HasCode(Die, PVmt(RootClass)^.vNewInstance);
  ReadRows(Die);
  ReadChildren(Die, nil, HasCode(Die, Pointer(@MainBlock)));
end;

procedure ReadDebugInformation;
const
  ForReading = 0;
var
  Descriptor: cint;
  Dwarf: Pointer;
  Offset, Next: QWord;
  HeaderSize: SizeUInt;
  Die: TDie;
begin
  Descriptor := FpOpen(PChar('/proc/self/exe'), O_RDONLY, 0);
  if Descriptor < 0 then
    Exit;
  Dwarf := dwarf_begin(Descriptor, ForReading);
  Offset := 0;
  while (Dwarf <> nil) and (dwarf_nextcu(Dwarf, Offset, Next, HeaderSize, nil, nil, nil) = 0) do
  begin
    if dwarf_offdie(Dwarf, Offset + HeaderSize, Die) <> nil then
      ReadUnit(Die);
    Offset := Next;
  end;
  dwarf_end(Dwarf);
  FpClose(Descriptor);
end;

end.
