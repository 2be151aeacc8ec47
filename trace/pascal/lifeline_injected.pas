{ The exception that is injected at a throw point. }
unit lifeline_injected;

{$I lifeline.inc}{$D-}

interface

uses lifeline_events;

var
  { The line of the throw point, and whether the exception has been raised there yet. }
  InjectedAt: TPlace;
  WasInjected: Boolean = False;

{ Of the class EInjected. That derives from Exception if the program uses SysUtils. }
function NewInjected(const Message: ShortString): TObject;

function IsInjected(Raised: TObject): Boolean;

implementation

type
  { It has the fields of Exception. }
  EInjected = class
    Message: AnsiString;
    HelpContext: LongInt;
  end;

// Using SysUtils would change how the program meets run-time errors. Only the address is used.
procedure ExceptionTable; weakexternal name 'VMT_$SYSUTILS_$$_EXCEPTION';

var
  Parent: PVmt;
  Derived: TVmt;
  Injected: TObject = nil;

function InjectedClass: TClass;
begin
  Parent := PVmt(@ExceptionTable);
  if Parent = nil then
    Exit(EInjected);
  // Exception adds no virtual method, so this is all of its table.
  Derived := Parent^;
  Derived.vParentRef := @Parent;
  Derived.vClassName := PVmt(EInjected)^.vClassName;
  Derived.vInitTable := nil;
  Result := TClass(@Derived);
end;

function NewInjected(const Message: ShortString): TObject;
begin
  Injected := InjectedClass.NewInstance;
  EInjected(Injected).Message := Message;
  Result := Injected;
end;

function IsInjected(Raised: TObject): Boolean;
begin
  // Once it has been freed, another exception may have its address, but not its class.
  Result := (Raised <> nil) and (Raised = Injected) and
    ((Raised.ClassType = EInjected) or (Pointer(Raised.ClassType) = @Derived));
end;

end.
