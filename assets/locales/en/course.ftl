## Checks

scene-words = a text, or one in English and one in Czech: ("Lamp", "Kontrolka")
sheet-line = a line is `NAME = VALUE`, or a `// comment`
sheet-not-allowed = this exercise does not let you give `{ $name }`
sheet-too-long = a hand-in has at most { $limit } lines
sheet-value = this value cannot be read
sheet-value-hint = write hexadecimal as 0x1F, put text in quotes, and close every bracket
sheet-names-file = a hand-in cannot name a file
check-none = { $path } has no checks
check-none-hint = the teacher's guide shows how to write `checks`
check-too-long = the checks would run for more than { $hours } simulated hours
check-not-allowed = a condition holds only tags, numbers, texts, operators and functions
check-not-a-condition = this is a value, and a condition is needed, such as `x > 0`
check-function = a check has no function `{ $name }`
check-arguments = `{ $name }` takes { $count ->
    [one] one argument
   *[other] { $count } arguments
}
check-no-answer = the exercise's `hand_in` has no answer `{ $name }`
check-frames = write FRAMES('BUS', sender := 'DEV', bytes := '2B ?? 10', says := 'words'); each filter may be left out
check-text = a text can only be compared with another text, by `=` or `<>`
check-stimulus = a stimulus is `TAG=VALUE@TIME`, or a fault
check-cannot-fail = the goal "{ $goal }" has nothing to judge, or its times lie outside its run
check-missed = at { $time } s, expected { $expected }; found { $actual }
check-missed-under = { $line } (with { $circumstances })
check-score = { $earned } of { $all } points
expected-always = `{ $condition }` all the time
expected-never = never `{ $condition }`
expected-at-end = `{ $condition }`
expected-within = `{ $condition }` within { $seconds } s
expected-after = `{ $condition }` within { $seconds } s after `{ $cause }`
expected-once = `{ $condition }` at least once
expected-step = step { $step }, `{ $condition }`
expected-settled = `{ $value }` within { $tolerance } of { $target } from { $time } s on
expected-on-path = a place within { $tolerance } of the path
expected-corner = the path to have passed ({ $x }, { $y })
expected-whole-circle = the whole circle to have been passed
expected-another-answer = another answer
expected-no-fault = a program that keeps running
expected-judgeable = a goal that can be judged
self-test-solution = the solution
self-test-starter = the starter
self-test-no-solution = the scene names no file or folder that starts with `solution`, so students would get the very program that it runs
self-test-passes = { $name } meets every goal
self-test-misses = { $name } first misses goal { $number }, "{ $goal }": { $how }

## Grading

grade-no-hand-in = the scene has no program, and names no other `hand_in`
grade-no-submissions = there are no submissions in { $path }
grade-no-sheet = there is no .txt file in it
grade-empty = it is empty, or holds no program
grade-at = { $place }: { $why }
grade-starter = the starter, unchanged
grade-identical = identical to { $names }
grade-missing = not handed in
report-zero = No points
report-recording = The first failure, to see with `labtwin replay --window "{ $name }"`
handout-ending = { $path } should end in .zip
handout-saved = saved { $path }
handout-broken = the handout would not open
handout-broken-hint = it needs a `starter` in the place of each `solution`, and every file in or below the scene's folder
hand-in-outside = the program reads { $path }, which is not in or below its folder { $folder }
hand-in-bundled = a bundled scene holds no work of yours
hand-in-bundled-hint = name your own folder, as `./{ $name }` if it is called the same
help-check = Run a scene's checks, and print a line for each goal
help-junit = Also writes the result as JUnit XML
help-self-test = Shows that the solution passes, and that the starter and each answer in wrong/ fail
help-grade = Check every submission in a folder
help-grade-folder = A folder or a zip. Each file, folder or zip in it is one student's
help-grade-csv = Writes the marks as a table
help-grade-report = Writes a page for each student, and a recording of their first failure
help-grade-class = A list of names. Those who have not handed in are added
help-grade-jobs = How many are graded at once. The default is every core
help-pack = Make a handout: the scene without its solution and private checks
help-hand-in = Make the zip that a student hands in
help-zip = The zip to write

## In the window

ui-check = Check
ui-checking = Checking…
ui-check-tooltip = Saves your work, and tries it on every goal
ui-hand-in = Hand in
ui-hand-in-tooltip = Save the zip for your teacher
ui-goals = Goals
ui-goal-time = At { $time } s
ui-goal-expected = Expected
ui-goal-found = Found
ui-goal-tooltip = Click to go to this moment
ui-tab-sheet = Your answer
ui-sheet-apply = Try it
ui-sheet-tooltip = Saves it, and starts the lab again with it (Ctrl+S)
ui-course = The course
ui-course-lead = Each exercise checks itself. Start copies it to your documents.
ui-course-start = Start
ui-course-continue = Continue
