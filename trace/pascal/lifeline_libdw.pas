{ The part of libdw that lifeline_dwarf uses. }
unit lifeline_libdw;

{$I lifeline.inc}{$D-}
{$packrecords c}{$calling cdecl}{$linklib c}

interface

const
  DW_TAG_array_type = $01;
  DW_TAG_class_type = $02;
  DW_TAG_enumeration_type = $04;
  DW_TAG_formal_parameter = $05;
  DW_TAG_member = $0D;
  DW_TAG_pointer_type = $0F;
  DW_TAG_structure_type = $13;
  DW_TAG_typedef = $16;
  DW_TAG_subrange_type = $21;
  DW_TAG_base_type = $24;
  DW_TAG_subprogram = $2E;
  DW_TAG_variable = $34;
  DW_TAG_interface_type = $38;

  DW_AT_location = $02;
  DW_AT_comp_dir = $1B;
  DW_AT_const_value = $1C;
  DW_AT_data_member_location = $38;
  DW_AT_encoding = $3E;
  DW_AT_type = $49;
  DW_AT_vtable_elem_location = $4D;
  DW_AT_data_location = $50;

  DW_ATE_boolean = 2;
  DW_ATE_float = 4;
  DW_ATE_signed = 5;
  DW_ATE_unsigned = 7;
  DW_ATE_unsigned_char = 8;

  DW_OP_addr = $03;
  DW_OP_plus_uconst = $23;
  DW_OP_lit1 = $31;
  DW_OP_breg6 = $76;

type
  TDie = record
    Opaque: array[0..3] of Pointer;
  end;

  PAttribute = ^TAttribute;
  TAttribute = record
    Opaque: array[0..2] of Pointer;
  end;

  POperation = ^TOperation;
  TOperation = record
    Atom: Byte;
    Number, SecondNumber, Offset: Int64;
  end;

function dwarf_begin(Descriptor, Command: Integer): Pointer; external 'dw';
function dwarf_end(Dwarf: Pointer): Integer; external 'dw';
function dwarf_nextcu(Dwarf: Pointer; Offset: QWord; out Next: QWord; out HeaderSize: SizeUInt;
  Abbreviations, AddressSize, OffsetSize: Pointer): Integer; external 'dw';
function dwarf_offdie(Dwarf: Pointer; Offset: QWord; out Die: TDie): Pointer; external 'dw';
function dwarf_child(constref Die: TDie; out Child: TDie): Integer; external 'dw';
function dwarf_siblingof(constref Die: TDie; out Sibling: TDie): Integer; external 'dw';
function dwarf_tag(constref Die: TDie): Integer; external 'dw';
function dwarf_diename(constref Die: TDie): PChar; external 'dw';
function dwarf_bytesize(constref Die: TDie): Integer; external 'dw';
function dwarf_lowpc(constref Die: TDie; out Address: PByte): Integer; external 'dw';
function dwarf_highpc(constref Die: TDie; out Address: PByte): Integer; external 'dw';
function dwarf_attr(constref Die: TDie; Name: Cardinal; out Attribute: TAttribute): PAttribute;
  external 'dw';
function dwarf_formref_die(Attribute: PAttribute; out Die: TDie): Pointer; external 'dw';
function dwarf_formstring(Attribute: PAttribute): PChar; external 'dw';
function dwarf_formudata(Attribute: PAttribute; out Number: QWord): Integer; external 'dw';
function dwarf_getlocation(Attribute: PAttribute; out Operations: POperation;
  out Count: SizeUInt): Integer; external 'dw';
function dwarf_getsrclines(constref Die: TDie; out Lines: Pointer; out Count: SizeUInt): Integer;
  external 'dw';
function dwarf_onesrcline(Lines: Pointer; Index: SizeUInt): Pointer; external 'dw';
function dwarf_lineaddr(Line: Pointer; out Address: PByte): Integer; external 'dw';
function dwarf_lineno(Line: Pointer; out Number: Integer): Integer; external 'dw';
function dwarf_lineendsequence(Line: Pointer; out Flag: Boolean): Integer; external 'dw';
function dwarf_linesrc(Line, Time, Size: Pointer): PChar; external 'dw';

implementation

end.
