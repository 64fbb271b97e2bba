@echo off
rem Starts triscan on Java 17 or later. JAVA_HOME picks the JDK, and JAVA_OPTS adds JVM options.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
rem The JVM refuses two collectors, so jvm.options' choice gives way to the user's.
set "COLLECTOR="
set "GIVEN=x %JAVA_OPTS% %JAVA_TOOL_OPTIONS% %JDK_JAVA_OPTIONS% %_JAVA_OPTIONS%"
for %%c in (G1 Parallel Z Shenandoah) do (set GIVEN | find "+Use%%cGC" >nul && set "COLLECTOR=-XX:-UseSerialGC")
"%JAVA%" "@%~dp0..\lib\jvm.options" %COLLECTOR% %JAVA_OPTS% -jar "%~dp0..\lib\triscan.jar" %*
exit /b %ERRORLEVEL%
