diagnostic-error = error: { $message }
diagnostic-warning = warning: { $message }
diagnostic-hint = hint: { $hint }
diagnostic-more = { $count ->
    [one] 1 more problem is not shown
   *[other] { $count } more problems are not shown
}
did-you-mean = did you mean `{ $name }`?

file-unreadable = cannot read { $path }: { $cause }
file-unwritable = cannot write { $path }: { $cause }
file-path-hint = a path in a file starts from that file's folder
file-too-large = { $path } is larger than the limit of { $limit } MiB
io-not-found = there is no such file or folder
io-permission-denied = permission is denied
io-disk-full = the disk is full
io-is-folder = it is a folder
