<?xml version="1.0" encoding="utf-8"?>
<SwConfiguration CpuAddress="SL1" xmlns="http://br-automation.co.at/AS/SwConfiguration">
  <TaskClass Name="Cyclic#1">
    <Task Name="Locate" Source="Locate.prg" Language="IEC" />
    <Task Name="Pilot" Source="Pilot.prg" Language="IEC" />
    <Task Name="Drives" Source="Drives.prg" Language="IEC" />
  </TaskClass>
</SwConfiguration>
