program Kennel;
uses Lifeline;

type
  TCollar = class(TTraceable);
  TDog = class(TTraceable)
    Collar: TCollar;
    constructor Create;
    destructor Destroy; override;
  end;

constructor TDog.Create;
begin
  Collar := TCollar.Create;
end;

destructor TDog.Destroy;
begin
  WriteLn('Collar off');
  Collar.Free;
  inherited;
end;

var
  Rex: TDog;
begin
  Rex := TDog.Create;
  Rex.Free;
  WriteLn('Done');
end.
