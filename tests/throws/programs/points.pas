{ The twin of the scene "car" in points.cpp. With an argument, it handles the exception. }
program points;
uses {$ifndef BARE}SysUtils,{$endif} Lifeline;

type
  TVehicle = class(TTraceable)
    constructor Create;
    destructor Destroy; override;
  end;

  TCar = class(TVehicle)
    constructor Create;
    procedure AfterConstruction; override;
    procedure BeforeDestruction; override;
  end;

constructor TVehicle.Create;
begin
  inherited Create;
  WriteLn('vehicle');
end;

destructor TVehicle.Destroy;
begin
  WriteLn('destroy');
end;

constructor TCar.Create;
begin
  inherited Create;
  WriteLn('car');
end; // end of the constructor

procedure TCar.AfterConstruction;
begin
  WriteLn('after');
end;

procedure TCar.BeforeDestruction;
begin
  WriteLn('before');
end;

procedure Drive;
begin
  TCar.Create.Free;
end;

begin
  if ParamCount = 0 then
    Drive
  else
    try
      Drive;
    except
      {$ifndef BARE}
      on E: Exception do
        WriteLn(E.ClassName, ': ', E.Message);
      {$endif}
    end;
end.
