help-plc = Work with a PLC program outside any scene
help-plc-run = Run a program alone, and print its variables
help-plc-files = The program's files, its folder, or its Mosaic or Automation Studio project
help-plc-scans = How many scans to run. The first runs at time 0
help-plc-cycle = The time from one scan to the next
help-plc-watchdog = How long one scan may take, at 1 ns for each operation
help-plc-set = Write a variable once, before the first scan or the first at TIME
help-plc-print = Print NAME=VALUE lines at the end
help-dialect = Whose Structured Text it is. Without this, the files tell

plc-run-cycle = --cycle must be longer than 0, and all scans together shorter than 290 years
plc-run-idle = there is no PROGRAM to run
plc-run-task-faster = the task { $task } has a shorter period than --cycle, so it runs only once in each scan
export-nothing-public = the program marks no variable {"{"}PUBLIC{"}"}, so the file lists none
