## Reading a GSD file

gsd-no-marker = this is no GSD file: it has no line `#Profibus_DP`
gsd-no-marker-hint = a GSDML file, which is XML, describes a PROFINET device; ask the maker for the Profibus file
gsd-missing = the file has no `{ $keyword }`
gsd-of-master = this file describes a master, and only a slave can be made from a GSD
gsd-needs-number = a number belongs here, such as 12 or 0x0C
gsd-number-unfit = { $value } does not fit here
gsd-needs-text = a text in double quotes belongs here
gsd-needs-type = a parameter starts with its type: Bit, BitArea, or Unsigned or Signed with 8, 16 or 32
gsd-needs-range = the allowed values are one range, such as 0-3, or a list, such as 1,2,4
gsd-bad-bits = bits go from 0 to { $last }, the lower one first
gsd-bad-area = a diagnosis area has 1 to 16 bits, the lowest first
gsd-undefined = the file has no valid `{ $keyword } = { $number }`
gsd-not-ended = `{ $end }` is missing
gsd-module-identifiers = a module has 1 to { $limit } identifier bytes after its name
gsd-identifier-cut = the last identifier of module "{ $name }" announces more bytes than follow it
gsd-past-length = the module's parameters reach { $used ->
    [one] 1 byte
   *[other] { $used } bytes
}, but it declares { $length }; the rest is left out
gsd-block-too-long = user parameters end after { $limit } bytes

## Choosing modules and values

gsd-setting = a whole number, or a text in quotes
gsd-range = { $low } to { $high }
gsd-bad-value = parameter "{ $name }" cannot be `{ $value }`
gsd-takes = it takes { $values }
gsd-no-module = the GSD has no module "{ $name }"
gsd-many-modules = "{ $name }" is part of { $count } modules' names
gsd-one-of = write one of { $names }
gsd-list-hint = `labtwin gsd FILE` lists the modules, and with `--module NAME` their parameters
gsd-compact = this is a compact station: it always has all of its modules, so leave them out
gsd-wrong-slot = module "{ $name }" does not fit slot { $slot }, { $role }
gsd-no-parameter = neither the station nor a chosen module has a parameter "{ $name }"
gsd-many-parameters = several modules have a parameter "{ $name }"
gsd-name-slot = put the slot in front, as in "{ $key }"
gsd-empty-slot = slot { $slot } holds no module
gsd-set-twice = parameter "{ $name }" is set twice
gsd-too-much = the station takes at most { $limit } { $what }, and this choice has { $count }
gsd-of-modules = modules
gsd-of-inputs = bytes of input
gsd-of-outputs = bytes of output
gsd-of-data = bytes of input and output together
gsd-of-identifiers = identifier bytes
gsd-of-parameters = bytes of user parameters
gsd-profisafe = module "{ $name }" also needs PROFIsafe parameters, which are left out; a real one will refuse to start
