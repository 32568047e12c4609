@echo off
rem The command line of a packaged Tidescope.
"%~dp0..\..\Tidescope.exe" --cli -- %*
