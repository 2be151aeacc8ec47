program Rowing;
uses Lifeline;

type
  TOar = class(TTraceable);
  TBoat = class(TTraceable)
    Oar: TOar;
    constructor Create;
    destructor Destroy;
  end;

constructor TBoat.Create;
begin
  Oar := TOar.Create;
end;

destructor TBoat.Destroy;
begin
  Oar.Free;
  inherited;
end;

var
  Boat: TBoat;
begin
  Boat := TBoat.Create;
  Boat.Free;
end.
