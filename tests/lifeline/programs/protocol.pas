{ Prints what Free Pascal does when an object is created and freed, and an exception is raised on
  the way. protocol.cpp is the same program in C++.

  Each line of input is a case: "TARGET FIRST SECOND". TARGET is "class", or "instance" to call
  the constructor again on a finished object. FIRST is the point that raises; SECOND raises if it
  is reached afterwards. A point is STEP.CLASS.begin or STEP.CLASS.end: before or after the call
  of the inherited method. }
program protocol;

{$mode delphi}

uses SysUtils;

var
  NextPoint, LaterPoint: string;

procedure Reach(const Point: string);
begin
  if Point <> NextPoint then
    Exit;
  NextPoint := LaterPoint;
  LaterPoint := '';
  WriteLn('throw ', Point);
  raise Exception.Create(Point);
end;

procedure Enter(const Step: string);
begin
  WriteLn('begin ', Step);
  Reach(Step + '.begin');
end;

procedure Leave(const Step: string);
begin
  Reach(Step + '.end');
  WriteLn('end ', Step);
end;

type
  { Held through an interface, so that its release shows. }
  TPart = class(TInterfacedObject)
    Name: string;
    constructor Create(const AName: string);
    destructor Destroy; override;
  end;

  TBase = class
    A, B: IUnknown;
    class function NewInstance: TObject; override;
    constructor Create;
    procedure AfterConstruction; override;
    procedure BeforeDestruction; override;
    destructor Destroy; override;
    procedure FreeInstance; override;
  end;

  TDerived = class(TBase)
    C, D: IUnknown;
    class function NewInstance: TObject; override;
    constructor Create;
    procedure AfterConstruction; override;
    procedure BeforeDestruction; override;
    destructor Destroy; override;
    procedure FreeInstance; override;
  end;

constructor TPart.Create(const AName: string);
begin
  Name := AName;
end;

destructor TPart.Destroy;
begin
  WriteLn('release ', Name);
end;

class function TBase.NewInstance: TObject;
begin
  Enter('new-instance.Base');
  Result := inherited NewInstance;
  Leave('new-instance.Base');
end;

constructor TBase.Create;
begin
  Enter('constructor.Base');
  inherited Create;
  A := TPart.Create('a');
  B := TPart.Create('b');
  Leave('constructor.Base');
end;

procedure TBase.AfterConstruction;
begin
  Enter('after-construction.Base');
  inherited;
  Leave('after-construction.Base');
end;

procedure TBase.BeforeDestruction;
begin
  Enter('before-destruction.Base');
  inherited;
  Leave('before-destruction.Base');
end;

destructor TBase.Destroy;
begin
  Enter('destructor.Base');
  inherited;
  Leave('destructor.Base');
end;

procedure TBase.FreeInstance;
begin
  Enter('free-instance.Base');
  inherited;
  Leave('free-instance.Base');
end;

class function TDerived.NewInstance: TObject;
begin
  Enter('new-instance.Derived');
  Result := inherited NewInstance;
  Leave('new-instance.Derived');
end;

constructor TDerived.Create;
begin
  Enter('constructor.Derived');
  inherited Create;
  C := TPart.Create('c');
  D := TPart.Create('d');
  Leave('constructor.Derived');
end;

procedure TDerived.AfterConstruction;
begin
  Enter('after-construction.Derived');
  inherited;
  Leave('after-construction.Derived');
end;

procedure TDerived.BeforeDestruction;
begin
  Enter('before-destruction.Derived');
  inherited;
  Leave('before-destruction.Derived');
end;

destructor TDerived.Destroy;
begin
  Enter('destructor.Derived');
  inherited;
  Leave('destructor.Derived');
end;

procedure TDerived.FreeInstance;
begin
  Enter('free-instance.Derived');
  inherited;
  Leave('free-instance.Derived');
end;

procedure Run(const Target, First, Second: string);
var
  Obj: TDerived;
begin
  NextPoint := '';
  if Target = 'instance' then
    Obj := TDerived.Create;
  NextPoint := First;
  LaterPoint := Second;
  try
    if Target = 'instance' then
      Obj.Create
    else
      Obj := TDerived.Create;
    Obj.Free;
  except
    on Error: Exception do
      WriteLn('catch ', Error.Message);
  end;
end;

var
  Line: string;
  Words: TStringArray;
begin
  while not Eof do
  begin
    ReadLn(Line);
    WriteLn('case');
    Words := Line.Split([' ']);
    Run(Words[0], Words[1], Words[2]);
  end;
end.
