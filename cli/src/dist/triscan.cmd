@echo off
rem Starts triscan on Java 17 or later. JAVA_HOME picks the JDK, and JAVA_OPTS adds JVM options.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
"%JAVA%" "@%~dp0..\lib\jvm.options" %JAVA_OPTS% -jar "%~dp0..\lib\triscan.jar" %*
exit /b %ERRORLEVEL%
