@echo off
rem Runs gaintrack from an unpacked archive. The JVM flags are those of launch.sh.
setlocal
set "found="
if defined GAINTRACK_JAVA_HOME (
  call :try "%GAINTRACK_JAVA_HOME%"
  goto run
)
if defined JAVA_HOME call :try "%JAVA_HOME%"
for /f "delims=" %%J in ('where java 2^>nul') do call :try "%%~dpJ.."
for /d %%D in ("%ProgramFiles%\Eclipse Adoptium\*" "%ProgramFiles%\Java\*" "%ProgramFiles%\Microsoft\jdk*" "%USERPROFILE%\.jdks\*") do call :try "%%~D"

:run
if not defined found (
  echo gaintrack: found no JDK 25 or newer. Install one, such as Temurin 25 from https://adoptium.net, and if it is in an unusual place set GAINTRACK_JAVA_HOME to it. 1>&2
  exit /b 1
)
"%found%\bin\java.exe" --add-modules jdk.incubator.vector -XX:+UseSerialGC -Xmn16m -XX:-UsePerfData -Xlog:disable -Xlog:all=warning:stderr %GAINTRACK_OPTS% -jar "%~dp0..\lib\gaintrack-cli.jar" %*
exit /b %errorlevel%

rem Keeps the first folder that holds Java 25 or newer.
:try
if defined found exit /b
if not exist "%~1\bin\java.exe" exit /b
if not exist "%~1\release" exit /b
set "version=0"
for /f "usebackq tokens=1,* delims==" %%A in ("%~1\release") do if "%%A"=="JAVA_VERSION" set "version=%%~B"
for /f "delims=.-+" %%M in ("%version%") do if %%M geq 25 set "found=%~1"
exit /b
