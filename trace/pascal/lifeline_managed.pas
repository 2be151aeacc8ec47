{ The managed fields of a class: those that cleanup releases. }
unit lifeline_managed;

{$I lifeline.inc}{$D-}

interface

type
  PManagedField = ^TManagedField;
  TManagedField = packed record
    TypeInfo: PPointer;
    Offset: SizeInt;
  end;

{ Those that Level itself declares, in order. Returns how many there are. }
function FindManagedFields(Level: TClass; out Fields: PManagedField): Integer;

function IsManaged(Level: TClass; Offset: SizeInt): Boolean;

procedure FinalizeField(Address, TypeInfo: Pointer); external name 'FPC_FINALIZE';

const
  { The table's form is known for these compilers. With others, no field is found. }
  KnowsManagedFields =
    {$if defined(VER3_2) and not defined(FPC_REQUIRES_PROPER_ALIGNMENT)}True{$else}False{$endif};

implementation

type
  PInitTable = ^TInitTable;
  TInitTable = packed record
    Terminator: Pointer;
    Size: LongInt;
    Initializers, Operators: Pointer;
    Count: LongInt;
    First: TManagedField;
  end;

function FindManagedFields(Level: TClass; out Fields: PManagedField): Integer;
var
  Info: PByte;
  Table: PInitTable;
begin
  Fields := nil;
  Info := PVmt(Level)^.vInitTable;
  if (Info = nil) or not KnowsManagedFields then
    Exit(0);
  // The kind and the name come first.
  Table := PInitTable(Info + 2 + Info[1]);
  Fields := @Table^.First;
  Result := Table^.Count;
end;

function IsManaged(Level: TClass; Offset: SizeInt): Boolean;
var
  Fields: PManagedField;
  I: Integer;
begin
  for I := 0 to FindManagedFields(Level, Fields) - 1 do
    if Fields[I].Offset = Offset then
      Exit(True);
  Result := False;
end;

end.
