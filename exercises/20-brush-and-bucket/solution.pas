program Painting;
uses SysUtils, Lifeline;

type
  TBucket = class(TTraceable);
  TBrush = class(TTraceable)
    procedure Dip(Bucket: TBucket);
  end;

procedure TBrush.Dip(Bucket: TBucket);
begin
  WriteLn('Splash');
end;

procedure Paint;
var
  Bucket: TBucket;
  Brush: TBrush;
begin
  Bucket := TBucket.Create;
  try
    Brush := TBrush.Create;
    try
      Brush.Dip(Bucket);
    finally
      Brush.Free;
    end;
  finally
    Bucket.Free;
  end;
end;

begin
  try
    Paint;
  except
    WriteLn('Another day');
  end;
end.
