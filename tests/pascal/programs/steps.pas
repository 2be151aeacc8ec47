{ Lives of every shape. Usage: steps SCENE [POINT [POINT]] }
program steps;

uses {$ifndef TWIN}Lifeline,{$endif} SysUtils;

{$I report.inc}

type
  TPart = class(TTraceableInterfaced)
    constructor Create;
    destructor Destroy; override;
  end;

  TBase = class(TTraceable)
    class function NewInstance: TObject; override;
    constructor Create;
    procedure AfterConstruction; override;
    procedure BeforeDestruction; override;
    destructor Destroy; override;
    procedure FreeInstance; override;
  end;

  TMiddle = class(TBase);

  TDerived = class(TMiddle)
    Part: IUnknown;
    constructor Make(const Name: AnsiString);
    constructor Delegate;
    procedure AfterConstruction; override;
    procedure BeforeDestruction; override;
    destructor Destroy; override;
  end;

  TForgetsInherited = class(TBase)
    constructor Create;
    procedure AfterConstruction; override;
    procedure BeforeDestruction; override;
    destructor Destroy; override;
  end;

  TForgetsOverride = class(TBase)
    destructor Destroy; reintroduce;
  end;

  TCallsBaseCreate = class(TBase)
    constructor Create;
  end;

  TOwner = class(TTraceable)
    First, Second: TBase;
    constructor Create;
    destructor Destroy; override;
  end;

  TBare = class(TTraceable);

constructor TPart.Create;
begin Starts('constructor TPart', ClassType, {$I %LINENUM%});
  Ends;
end;

destructor TPart.Destroy;
begin Starts('destructor TPart', ClassType, {$I %LINENUM%});
  inherited;
  Ends;
end;

class function TBase.NewInstance: TObject;
begin Starts('new-instance TBase', Self, {$I %LINENUM%});
  Result := inherited NewInstance;
  Ends;
end;

constructor TBase.Create;
begin Starts('constructor TBase', ClassType, {$I %LINENUM%});
  inherited Create;
  Ends;
end;

procedure TBase.AfterConstruction;
begin Starts('after-construction TBase', ClassType, {$I %LINENUM%});
  inherited;
  Ends;
end;

procedure TBase.BeforeDestruction;
begin Starts('before-destruction TBase', ClassType, {$I %LINENUM%});
  inherited;
  Ends;
end;

destructor TBase.Destroy;
begin Starts('destructor TBase', ClassType, {$I %LINENUM%});
  inherited;
  Ends;
end;

procedure TBase.FreeInstance;
begin Starts('free-instance TBase', ClassType, {$I %LINENUM%});
  inherited;
  Ends;
end;

constructor TDerived.Make(const Name: AnsiString);
var
  Managed: AnsiString;
begin Starts('constructor TDerived', ClassType, {$I %LINENUM%});
  Managed := Name + '!';
  inherited Create;
  try
    Part := TPart.Create;
  except
    Caught({$I %LINENUM%});
  end;
  Ends;
end;

constructor TDerived.Delegate;
begin Starts('constructor TDerived', ClassType, {$I %LINENUM%});
  Make('delegated');
  Ends;
end;

procedure TDerived.AfterConstruction;
begin Starts('after-construction TDerived', ClassType, {$I %LINENUM%});
  inherited;
  Ends;
end;

procedure TDerived.BeforeDestruction;
begin Starts('before-destruction TDerived', ClassType, {$I %LINENUM%});
  inherited;
  Ends;
end;

destructor TDerived.Destroy;
var
  Managed: AnsiString;
begin Starts('destructor TDerived', ClassType, {$I %LINENUM%});
  Managed := ClassName;
  inherited;
  Ends;
end;

constructor TForgetsInherited.Create;
begin Starts('constructor TForgetsInherited', ClassType, {$I %LINENUM%});
  Ends;
end;

procedure TForgetsInherited.AfterConstruction;
begin Starts('after-construction TForgetsInherited', ClassType, {$I %LINENUM%});
  Ends;
end;

procedure TForgetsInherited.BeforeDestruction;
begin Starts('before-destruction TForgetsInherited', ClassType, {$I %LINENUM%});
  Ends;
end;

destructor TForgetsInherited.Destroy;
begin Starts('destructor TForgetsInherited', ClassType, {$I %LINENUM%});
  Ends;
end;

destructor TForgetsOverride.Destroy;
begin Starts('destructor TForgetsOverride', ClassType, {$I %LINENUM%});
  inherited;
  Ends;
end;

constructor TCallsBaseCreate.Create;
begin Starts('constructor TCallsBaseCreate', ClassType, {$I %LINENUM%});
  TBase.Create;
  Ends;
end;

constructor TOwner.Create;
begin Starts('constructor TOwner', ClassType, {$I %LINENUM%});
  First := TBase.Create;
  Second := TBase.Create;
  Ends;
end;

destructor TOwner.Destroy;
begin Starts('destructor TOwner', ClassType, {$I %LINENUM%});
  Second.Free;
  FreeAndNil(First);
  inherited;
  Ends;
end;

procedure OnInstance;
var
  Instance: TBase;
begin
  Instance := TBase.Create;
  Instance.Create;
  Instance.Free;
end;

procedure Counted;
var
  First, Second: IUnknown;
begin
  First := TPart.Create;
  Second := First;
  First := TPart.Create;
end;

procedure Handlers;
var
  Instance: TBare;
begin
  Instance := TBare.Create;
  try
    try
      try
        Point;
      finally
        Point;
        try
          Point;
        except
          Caught({$I %LINENUM%});
        end;
      end;
      Point;
    except
      on EConvertError do
        Halt(1);
      on E: EAbort do begin Caught({$I %LINENUM%});
        Point;
        WriteLn('re-raise EAbort ', E.Message, ' ', {$I %LINENUM%}); raise;
      end;
    end;
  finally
    Instance.Free;
  end;
end;

procedure Exits;
var
  I: Integer;
begin
  for I := 1 to 3 do
    try
      Point;
      if I = 3 then
        Exit;
    except
      on EConvertError do
        Halt(1);
    else
      Caught({$I %LINENUM%});
      Point;
      if I = 1 then
        Continue;
      Exit;
    end;
end;

procedure Play(const Scene: string);
begin
  if Scene = 'bare' then TBare.Create.Free;
  if Scene = 'levels' then TDerived.Make('made').Free;
  if Scene = 'delegating' then TDerived.Delegate.Free;
  if Scene = 'forgets-inherited' then TForgetsInherited.Create.Free;
  if Scene = 'forgets-override' then TForgetsOverride.Create.Free;
  if Scene = 'hidden-destructor' then TForgetsOverride(TForgetsOverride.Create).Destroy;
  if Scene = 'base-create' then TCallsBaseCreate.Create.Free;
  if Scene = 'owner' then TOwner.Create.Free;
  if Scene = 'on-instance' then OnInstance;
  if Scene = 'counted' then Counted;
  if Scene = 'handlers' then Handlers;
  if Scene = 'exits' then Exits;
end;

begin
  try
    Play(ParamStr(1));
  except
    Caught({$I %LINENUM%});
  end;
  Write(StdErr, Points);
end.
