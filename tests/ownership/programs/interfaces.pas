{ What Free Pascal's own TInterfacedObject does. interfaces.cpp has to print the same. }
program interfaces;

{$mode delphi}

uses SysUtils;

type
  IPet = interface ['{6B1F1C52-0D0B-4E0B-9C57-2B9A1E6C0001}'] end;
  IGuard = interface ['{6B1F1C52-0D0B-4E0B-9C57-2B9A1E6C0002}'] end;
  IFish = interface ['{6B1F1C52-0D0B-4E0B-9C57-2B9A1E6C0003}'] end;

  TDog = class(TInterfacedObject, IPet)
    constructor Create(Lends, Fails: Boolean);
    destructor Destroy; override;
  end;

  TGuardDog = class(TDog, IGuard) end;

  TForgetful = class(TDog)
    class function NewInstance: TObject; override;
  end;

var
  StopsAtDestructor: Boolean = False;

procedure Visit(Guest: IPet);
begin
  WriteLn('visit');
end;

constructor TDog.Create(Lends, Fails: Boolean);
begin
  WriteLn('constructor ', RefCount);
  if Lends then
    Visit(Self);
  WriteLn('constructed ', RefCount);
  if Fails then
    raise Exception.Create('failed');
end;

destructor TDog.Destroy;
begin
  WriteLn('destructor ', RefCount);
  if StopsAtDestructor then
    Halt(0);
  inherited;
end;

class function TForgetful.NewInstance: TObject;
begin
  Result := InitInstance(GetMem(InstanceSize));
end;

procedure Share(Dog: TDog);
var
  First, Second: IPet;
begin
  WriteLn('made ', Dog.RefCount);
  First := Dog;
  WriteLn('one ', Dog.RefCount);
  Second := First;
  WriteLn('two ', Dog.RefCount);
  Second := nil;
  WriteLn('one again ', Dog.RefCount);
end;

procedure HoldOnce(Dog: TDog);
var
  Only: IPet;
begin
  Only := Dog;
  Only := nil;
  WriteLn('left ', Dog.RefCount);
end;

procedure FreeWhileHeld(Dog: TDog);
var
  Pet: IPet;
begin
  Pet := Dog;
  try
    Dog.Free;
  except
    on EInvalidPointer do WriteLn('invalid pointer ', Dog.RefCount);
  end;
end;

procedure Query(Dog: TDog);
var
  Pet: IPet;
  Guard: IGuard;
  Fish: IFish;
begin
  Pet := Dog;
  WriteLn('guard ', Ord(Supports(Pet, IGuard, Guard)), ' fish ', Ord(Supports(Pet, IFish, Fish)));
  WriteLn('count ', Dog.RefCount, ' same ', Ord(Pointer(Pet) = Pointer(Guard)));
  WriteLn('larger by ', TGuardDog.InstanceSize - TDog.InstanceSize);
end;

var
  Scene: string;
begin
  Scene := ParamStr(1);
  StopsAtDestructor := (Scene = 'forgets-and-lends') or (Scene = 'forgets-and-shares');
  if Scene = 'shares' then Share(TDog.Create(True, False));
  if Scene = 'passes-object' then Visit(TDog.Create(False, False));
  if Scene = 'frees-unheld' then TDog.Create(True, False).Free;
  if Scene = 'frees-held' then FreeWhileHeld(TDog.Create(False, False));
  if Scene = 'queries' then Query(TGuardDog.Create(False, False));
  if Scene = 'forgets' then HoldOnce(TForgetful.Create(False, False));
  if Scene = 'forgets-and-lends' then Share(TForgetful.Create(True, False));
  if Scene = 'forgets-and-shares' then Share(TForgetful.Create(False, False));
  if Scene = 'fails' then
    try
      TDog.Create(True, True);
    except
      WriteLn('caught');
    end;
end.
