<!-- As the command line has it: a study's log file is the only appender. -->
<configuration>
  <root level="INFO"/>
</configuration>
