@echo off
rem The command line of a packaged Tidescope. A batch file waits for the app to end, which a console alone would not.
rem Where cmd is set to expand !names!, it would take an exclamation mark out of an argument.
setlocal DisableDelayedExpansion
rem After the two dashes, Electron neither reads switches nor refuses what follows an address.
"%~dp0..\..\Tidescope.exe" --cli -- %*
exit /b %errorlevel%
