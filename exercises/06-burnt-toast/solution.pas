program Breakfast;
uses SysUtils, Lifeline;

type
  TToaster = class(TTraceable)
    procedure Toast(Minutes: Integer);
  end;

procedure TToaster.Toast(Minutes: Integer);
begin
  if Minutes > 3 then
    raise Exception.Create('the toast is burnt');
  WriteLn('Toast');
end;

procedure MakeBreakfast;
var
  Toaster: TToaster;
begin
  Toaster := TToaster.Create;
  try
    Toaster.Toast(9);
  finally
    Toaster.Free;
  end;
end;

begin
  try
    MakeBreakfast;
  except
    WriteLn('No breakfast');
  end;
end.
