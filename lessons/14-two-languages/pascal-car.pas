program Garage;
uses SysUtils, Lifeline;

type
  TEngine = class(TTraceable);
  TCar = class(TTraceable)
    Engine: TEngine;
    constructor Create(Wheels: Integer);
    destructor Destroy; override;
  end;

constructor TCar.Create(Wheels: Integer);
begin
  Engine := TEngine.Create;
  if Wheels < 3 then
    raise Exception.Create('it tips over');
end;

destructor TCar.Destroy;
begin
  Engine.Free;
  inherited;
end;

var
  Taxi: TCar;
begin
  try
    Taxi := TCar.Create(2);
    Taxi.Free;
  except
    on Error: Exception do
      WriteLn('No car: ', Error.Message);
  end;
end.
