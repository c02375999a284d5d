## Projects

st-dialect-unknown = `{ $name }` is no dialect: choose iec, mosaic or br
st-project-too-large = { $path } is too large for one program: the limits are { $files } files, { $depth } levels of folders and { $size } MiB
st-project-left-out = { $name } is left out: only Structured Text runs here
st-project-xml = this is no valid XML: { $cause }
st-project-period = a task class's time is a whole number of microseconds, and its period at least 100

## Things that are expected

st-a-name = a name
st-a-value = a value
st-a-type = a type
st-a-statement = a statement
st-an-operator = an operator
st-a-unit = PROGRAM, FUNCTION_BLOCK, FUNCTION, TYPE or VAR_GLOBAL
st-a-configuration-item = RESOURCE, TASK, PROGRAM or VAR_GLOBAL
st-a-number = a number
st-a-whole-number = a whole number
st-a-real-number = a real number
st-a-bit-string = a BOOL or a string of bits
st-a-reference = a reference
st-a-structure = a structure or an instance
st-an-array = an array
st-a-block = an instance of a function block

## Syntax

st-expected = expected { $wanted }, but found `{ $found }`
st-expected-at-end = expected { $wanted }, but the file ends
st-semicolon-missing = a `;` is missing after this
st-semicolon-after-end = only B&R lets the `;` after { $word } be left out
st-not-closed = this { $opening } has no { $closing }
st-else-if-hint = ELSE IF opens a second IF, which needs an END_IF of its own. Write ELSIF
st-nothing-open = this { $word } belongs to nothing that is open
st-not-a-keyword = `{ $word }` is no keyword
st-variables-late = variables are declared before the first statement
st-string-not-closed = this string has no closing quote on its line
st-comment-not-closed = this comment or pragma never ends
st-name-accented = `{ $name }` cannot be a name: names have only A to Z, digits and `_`
st-reserved = `{ $name }` is a word of the language, so choose another name
st-stray = `{ $letter }` means nothing here
st-quote-hint = a STRING stands between plain single quotes, as in 'text'. Double quotes make a WSTRING
st-foreign-operator = Structured Text has no `{ $written }`
st-equals-compares = `=` compares, and does not assign
st-assignment-in-condition = `:=` assigns, and does not compare
st-round-index = an array's index stands in square brackets
st-power-hint = a power is written with `**`
st-break-hint = a branch of a CASE ends by itself, so it needs no `break`. EXIT leaves a loop
st-use-hint = use `{ $right }`
st-declaration-hint = a declaration reads `name : TYPE;`
st-array-hint = an array is declared as `ARRAY[0..9] OF { $kind }`
st-program-hint = statements stand between `PROGRAM Main` and `END_PROGRAM`
st-number-wrong = this number has a wrong digit, or is too large for any type
st-number-slip = a time starts with `T#`, and a real number has a decimal point
st-moment-wrong = this is no valid { $kind }. One reads { $example }
st-string-letter = a STRING cannot hold `{ $letter }`. A WSTRING can
st-string-escape = `${ $letter }` is no escape. Write `$$` for a dollar sign
st-unsupported = { $what } is not supported
st-access-ignored = VAR_ACCESS has no effect here: every variable can be reached as a tag
st-address-wrong = `{ $address }` is no address. Addresses read { $examples }
st-address-of-tecomat = `{ $address }` is a Tecomat's address, which needs the dialect mosaic
st-address-outside = `{ $name }` reaches outside its area, which ends at byte { $last }

## Limits

st-too-deep = this is nested deeper than the limit of { $limit } levels
st-chain-too-long = this expression has more than the limit of { $limit } operators in a row
st-too-large = this takes the variables past the limit of { $limit } MiB
st-too-many-statements = the program has more than the limit of { $limit } statements
st-calls-too-deep = calls are nested deeper here than the limit of { $limit }
st-too-many-parameters = a function or block can have at most { $limit } inputs and outputs
st-string-too-long = a string can have at most { $limit } characters
st-recursion = `{ $name }` calls itself through this call, and a PLC allows no recursion
st-recursion-hint = use a loop
st-engine-failed = the program could not be turned into machine code or run: { $cause }

## Declarations

st-declared-twice = `{ $name }` is declared twice
st-first-here-hint = the first is at { $place }
st-circular = `{ $name }` is defined in terms of itself
st-type-unknown = there is no type `{ $name }`
st-not-a-type = `{ $name }` is a function or a program, and not a type
st-not-an-integer-type = `{ $name }` is no integer type
st-bounds-reversed = the range { $low }..{ $high } is empty: the lower bound comes first
st-out-of-range = { $value } is outside the range from { $low } to { $high }
st-not-constant = `{ $value }` must be known before the program runs
st-constant-hint = use a literal, or a name from VAR CONSTANT
st-initial-form = an initial value of { $kind } is written like { $example }
st-initial-too-many = these are { $count } values, but there is room for { $room }
st-no-initial = `{ $name }` cannot be given an initial value here
st-edge-not-bool = only a BOOL can be R_EDGE or F_EDGE
st-edge-in-function = a function remembers nothing, so it cannot see an edge
st-external-unknown = there is no global variable `{ $name }`
st-external-type = the global variable `{ $name }` has the type { $kind }
st-address-open = `{ $name }` needs exactly one address from VAR_CONFIG
st-at-not-fixed = AT takes an address, or a variable whose place never changes
st-at-on-parameter = this parameter gets its place from the call, so it cannot have AT
st-at-bit = this is one bit, but `{ $name }` is { $kind }
st-at-too-large = `{ $name }` is larger than what it is placed on
st-public-too-large = the public variables do not fit in the 64 KiB of %R

## Configurations

st-second-configuration = a program has one CONFIGURATION
st-task-unknown = there is no task `{ $name }`
st-program-unknown = there is no program `{ $name }`
st-task-setting = a task takes INTERVAL, PRIORITY and Number
st-program-unused = no task runs `{ $name }`
st-programs-unconfigured = there are several programs and no CONFIGURATION, so all run, in the order of their files
st-configuration-hint = a CONFIGURATION says which programs run, and how often

## Expressions

st-name-unknown = `{ $name }` is not declared
st-declare-hint = declare it between VAR and END_VAR, as in `{ $name } : INT;`
st-not-a-variable = `{ $value }` is no variable
st-instance-hint = declare an instance, as in `first : { $block };`, and use that
st-value-ambiguous = several enumerations have a value `{ $name }`
st-member-unknown = { $owner } has no `{ $name }`
st-members-hint = it has { $names }
st-wrong-kind = `{ $value }` is { $found }, but { $wanted } is needed here
st-mismatch = this is { $found }, but { $wanted } is needed here
st-mismatch-tolerated = this is { $found } where { $wanted } is needed, which not every PLC converts by itself
st-does-not-fit = { $value } does not fit in { $kind }, which holds { $low } to { $high }
st-convert-hint = convert with `{ $function }`
st-operands = `{ $operator }` cannot be used between { $left } and { $right }
st-logic-on-integer = { $operator } is for BYTE, WORD and the other strings of bits. Not every PLC takes { $kind }
st-division-by-zero = division by zero
st-real-division-by-zero = a real number is divided by zero here, which gives infinity or no number
st-index-outside = the index { $value } is outside { $low }..{ $high }
st-index-count = `{ $name }` takes { $count ->
    [one] one index
   *[other] { $count } indexes
}
st-bit-outside = the bits of { $kind } are numbered 0 to { $last }
st-caret-not-needed = a REFERENCE TO stands for its target, so it takes no `^`
st-reference-to-bit = a single bit has no address
st-temporary-outside = `{ $name }` has a value only during a call
st-strings-mixed = a STRING and a WSTRING cannot be mixed

## Calls and statements

st-function-unknown = there is no function or instance `{ $name }`
st-br-only-hint = it belongs to the dialect br
st-no-body = `{ $name }` is declared, but has no code in Structured Text
st-no-body-hint = of the vendors' libraries, only the parts that the manual lists are built in
st-no-value = this call of `{ $name }` gives no value
st-no-value-hint = call a block in a statement of its own, and then read its outputs, as in `timer.Q`
st-does-nothing = this statement does nothing: it is neither an assignment nor a call
st-call-needs-brackets = a call needs brackets
st-argument-count = `{ $name }` takes { $wanted ->
    [one] one argument
   *[other] { $wanted } arguments
}, but is given { $found }
st-argument-twice = `{ $name }` is given twice
st-is-output = `{ $name }` is an output
st-is-input = `{ $name }` is an input
st-not-a-parameter = `{ $name }` is neither an input nor an output
st-in-out-type = `{ $name }` is a VAR_IN_OUT of { $wanted }, so it cannot take { $found }
st-in-out-short = this string is shorter than `{ $name }`, so writing that may overwrite other variables
st-in-out-missing = `{ $name }` is a VAR_IN_OUT, so every call must give it a variable
st-constant-written = `{ $name }` is a constant, and cannot be changed
st-foreign-write = only the block itself can change `{ $name }`
st-outside-loop = { $word } belongs inside a loop
st-step-zero = a step of 0 never ends the loop
st-counter-changed = `{ $name }` counts the FOR loop around this, so the loop's body should not change it

## Warnings

st-label-twice = an earlier branch already takes this value
st-string-cut = this string of { $length } characters is cut to { $room }
st-integer-division = whole numbers are divided here, so the fraction is lost
st-late-widening = this is computed in { $kind } before it is widened. It overflows in IEC and Mosaic, and may not on a B&R
st-convert-first-hint = convert the operands with `{ $function }` first
st-minus-and-power = PLCs disagree on whether the minus or `**` comes first. Here the minus does
st-not-and-comparison = Mosaic applies this NOT to the whole comparison, and IEC and B&R to its left side
st-brackets-hint = add brackets
st-counter-wraps = { $last } is the last value of { $kind }, so on a Tecomat or a B&R this loop never ends
st-counter-hint = give the counter a larger type
st-input-written = `{ $name }` is an input, which the machine overwrites
st-output-twice = the output `{ $name }` is also written at { $place }, and only the last write of a scan counts
st-output-hint = write each output in one place, and join the conditions with OR
st-timer-in-branch = the timer `{ $name }` is called only inside a branch, so it does not notice when the branch is left
st-timer-hint = call it in every scan, and pass the condition as IN
st-timer-twice = the timer `{ $name }` is also called at { $place } with other inputs, and it can time only one thing
st-timer-twice-hint = declare a timer for each
st-instance-forgets = `{ $name }` starts afresh in every call, so it cannot time, count or remember
st-instance-forgets-hint = declare it in the VAR of a FUNCTION_BLOCK or a PROGRAM
st-at-wider = `{ $name }` takes { $size } bytes and `{ $address }` has { $room }, so it also covers the addresses after that
st-saturates = `{ $value }` does not fit in { $kind }, so the result is { $result }. A real PLC may give another
st-never-set = `{ $name }` is read, but never set
st-never-set-hint = assign to it, or give it an initial value
st-never-called = `{ $name }` is read, but never called, so its outputs never change
st-result-never-set = the function `{ $name }` never sets its result

## While running

st-fault-null = this reference or address points at nothing
st-null-hint = bind it first, with ACCESS, ADR or REF
st-fault-address = the address { $address } reaches outside the PLC's memory
st-fault-no-host = { $name } needs the PLC's hardware, so it runs only in a scene
st-tag-not-one-value = `{ $name }` holds several values. Name one, such as `{ $example }`
st-tag-ambiguous = several programs have `{ $name }`. Name one, such as `{ $program }.{ $name }`
