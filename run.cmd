@echo off
rem Double-click to start the dashboard. Takes the same arguments as ./run.
setlocal
set "python=python"
py -3 -c "" >nul 2>nul && set "python=py -3"
py -3.11 -c "" >nul 2>nul && set "python=py -3.11"
%python% -c "" >nul 2>nul || echo Python was not found. Install Python 3.11 from python.org, then try again. 1>&2
%python% "%~dp0run.py" %*
set "status=%errorlevel%"
rem A window opened by a double-click would close before its message is read.
if not "%status%"=="0" if "%~1"=="" pause
exit /b %status%
