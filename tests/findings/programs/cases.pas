{ Usage: cases NAME. With no name it lists them. See ../cases.hpp for the comments that say what
  each should be found to do. }
program cases;

uses {$ifndef TWIN}Lifeline, lifeline_arena,{$endif} BaseUnix, SysUtils, Classes;

type
  {$ifdef TWIN}
  TTraceable = TObject;
  TTraceableInterfaced = TInterfacedObject;
  {$endif}

  TWheel = class(TTraceable)
    Turns: Integer;
    procedure Turn;
    procedure Spin; virtual;
  end;

  TWheels = array of TWheel;

  TCart = class(TTraceable)
    Wheel: TWheel;
    constructor Create(Fails: Boolean = False);
    destructor Destroy; override;
    procedure Release;
  end;

  TWagon = class(TCart)
    destructor Destroy; override;
  end;

  TForgetful = class(TCart)
    destructor Destroy; override;
  end;

  TStubborn = class(TCart)
    destructor Destroy; override;
  end;

  THalfPooled = class(TWheel)
    class function NewInstance: TObject; override;
  end;

  TPooled = class(THalfPooled)
    procedure FreeInstance; override;
  end;

  TNode = class(TTraceableInterfaced)
    class var Only: IUnknown;
  public
    Next: IUnknown;
  end;

var
  Slot: array[0..31] of Pointer;
  List: TList;
  Kept: record
    Cart: TCart;
    List: TList;
  end;
  Wheels: ^TWheels;
  Guarded: PByte;

procedure TWheel.Turn;
begin
  Inc(Turns);
end;

procedure TWheel.Spin;
begin
end;

constructor TCart.Create(Fails: Boolean);
begin
  Wheel := TWheel.Create;
  if Fails then
    Abort;
end;

destructor TCart.Destroy;
begin
  Wheel.Free;
  inherited;
end;

procedure TCart.Release;
begin
  Free;
end;

destructor TWagon.Destroy;
begin
  inherited Destroy;
end;

destructor TForgetful.Destroy;
begin // no-inherited: skipped-destructor
end;

destructor TStubborn.Destroy;
begin
  Abort;
end;

class function THalfPooled.NewInstance: TObject;
begin
  Result := InitInstance(@Slot[8]);
end;

procedure TPooled.FreeInstance;
begin
  CleanupInstance;
end;

function Chosen(const Name: string): Boolean;
begin
  if ParamCount = 0 then
    WriteLn(Name);
  Result := ParamStr(1) = Name;
end;

procedure Correct;
var
  Cart: TCart;
  Wheel: TWheel;
  Counted: IUnknown;
  I: Integer;
begin
  if Chosen('freed') then
  begin
    Cart := TWagon.Create;
    FreeAndNil(Cart);
    Cart.Free;
    TCart.Create.Release;
    try
      TWagon.Create(True);
    except
    end;
  end;
  if Chosen('counted') then
  begin
    Counted := TNode.Create;
    (Counted as TNode).Next := TNode.Create;
  end;
  if Chosen('pooled') then
    for I := 1 to 2 do
    begin
      Wheel := TPooled.Create;
      Wheel.Turn;
      Wheel.Free;
    end;
  if Chosen('held') then
  begin
    Kept.Cart := TCart.Create;
    TNode.Only := TNode.Create;
    Kept.List := TList.Create;
    for I := 1 to 200 do
      Kept.List.Add(TWheel.Create);
    New(Wheels);
    SetLength(Wheels^, 100000);
    Wheels^[99999] := TWheel.Create;
  end;
  if Chosen('pointer-to-unreadable-pages') then
  begin
    Kept.Cart := TCart.Create;
    Kept.List := TList.Create;
    Guarded := Fpmmap(nil, 8192, PROT_NONE, MAP_PRIVATE or MAP_ANONYMOUS, -1, 0);
    Kept.List.Add(Guarded + 4112);
  end;
  if Chosen('halt') then
  begin
    Cart := TCart.Create;
    Halt(0);
  end;
end;

{ As happens by chance: the recorder has the object's address after what looks like a heap header. }
procedure TellTheRecorder(Lost: TObject);
{$ifndef TWIN}
var
  Words: PPtrUInt;
begin
  Words := Allocate(32);
  Words[0] := (PtrUInt(Words) mod 4096 + 4096) shl 12 or 32 or 1;
  Words[1] := PtrUInt(Lost);
  Kept.List := TList.Create;
  Kept.List.Add(Words + 1);
end;
{$else}
begin
end;
{$endif}

procedure Leaking;
var
  First, Second: TNode;
begin
  if Chosen('lost') then
    TCart.Create; // lost: leak
  if Chosen('known-to-the-recorder') then
    TellTheRecorder(TWheel.Create); // known-to-the-recorder: leak
  if Chosen('lost-from-a-list') then
  begin
    List := TList.Create;
    List.Add(TWheel.Create); // lost-from-a-list: leak
    List.Free;
  end;
  if Chosen('stranded') then
    try
      TStubborn.Create.Free; // stranded: leak
    except
    end;
  if Chosen('ring') then
  begin
    First := TNode.Create; // ring: cycle
    Second := TNode.Create;
    First.Next := Second;
    Second.Next := First;
  end;
  if Chosen('no-inherited') then
    TForgetful.Create.Free;
end;

procedure Misusing;
var
  Wheel: TWheel;
begin
  if Chosen('free-twice') then
  begin
    Wheel := TWheel.Create;
    Wheel.Free;
    Wheel.Free; // free-twice: double-free
  end;
  if Chosen('use-freed') then
  begin
    Wheel := TWheel.Create;
    Wheel.Free;
    Wheel.Turn; // use-freed: use-after-free
  end;
  if Chosen('virtual-on-freed') then
  begin
    Wheel := TWheel.Create;
    Wheel.Free;
    Wheel.Spin; // virtual-on-freed: crash
  end;
  if Chosen('free-pooled') then
  begin
    Wheel := THalfPooled.Create;
    Wheel.Free; // free-pooled: invalid-free
  end;
  if Chosen('unhandled') then
  begin
    Wheel := TWheel.Create;
    raise Exception.Create('nobody listens'); // unhandled: crash
  end;
end;

begin
  Correct;
  Leaking;
  Misusing;
end.
