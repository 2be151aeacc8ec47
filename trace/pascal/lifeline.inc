{ What every unit of the recorder is compiled with, whatever the program's own options are. }
{$mode objfpc}{$H-}
{$notes off}{$hints off}
{$R-}{$Q-}{$S-}{$I-}{$B-}{$T-}{$objectchecks off}
{$warn 4056 off}{$warn 4082 off} // Addresses are numbers here.
{$if defined(LIFELINE_PROBE) and not (defined(LINUX) and defined(CPUX86_64))}
  {$undef LIFELINE_PROBE}
{$endif}
