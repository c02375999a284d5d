## The device database

db-url = this is not the address of a database
db-url-hint = give a SQLite file's path, or mysql://USER@HOST:3306/DATABASE
db-problem = { $url }: { $cause }
db-locked = another program has locked the database
db-cannot-open = the file cannot be opened. Does its folder exist?
db-not-sqlite = the file is not a SQLite database
db-too-slow = the statement was stopped after { $seconds } s
db-one-statement = give one statement at a time
db-away = the server does not answer, or took more than { $seconds } s
db-away-hint = check the host and the port, and that the server runs
db-denied = the server refuses this user or password
db-denied-hint = the password can also be given in the variable LABTWIN_DB_PASSWORD
db-none-chosen = no database is chosen
db-none-chosen-hint = choose one from the list, or end the URL with its name
db-version = the database has schema { $version }, and this labtwin knows schema { $known }
db-version-hint = use a newer labtwin
db-name = a stored device needs a name of 1 to { $limit } letters, with no blank at either end
db-no-device = the database has no device `{ $name }`
db-list-hint = `labtwin db list` shows the stored devices
db-waiting = nothing is lost: { $names } will be stored at the next connection
db-unusable = `{ $name }` is stored in a form that is no device of a scene
db-not-own = `{ $name }` is not one of this scene's own devices
db-bundled = a bundled scene cannot be changed
db-bundled-hint = make a copy with `labtwin new`
db-saved = stored `{ $name }` in { $url }
db-added = added `{ $name }` to { $path }
db-changed = { $count ->
    [one] 1 row changed
   *[other] { $count } rows changed
}
db-cut = only the first { $count } rows are shown
help-db = Stores devices in a database, and adds stored ones to a scene
help-db-url = A SQLite file, or mysql://USER@HOST:PORT/DATABASE. Without it, your own SQLite file
help-db-list = Lists the stored devices
help-db-save = Stores a scene's device with its GSD, EDS or directory
help-db-save-name = The name to store it under. Without it, the device's own
help-db-add = Adds a stored device to a scene's file, under a free address
help-db-add-name = Its name in the scene
help-db-add-bus = The bus to plug it into. Without it, the first that fits
help-db-stored = The stored device's name
help-db-device = The device's name in the scene
help-db-remove = Deletes a stored device
help-db-databases = Lists the server's databases, or the SQLite files beside this one
help-db-sql = Runs a statement, and prints its rows with tabs between the columns

## Its panel

ui-tab-database = Database
ui-db-devices = Stored devices
ui-db-file = File
ui-db-host = Host
ui-db-user = User
ui-db-password = Password
ui-db-name = The name to store it under
ui-db-store = Store { $device }
ui-db-add = Add to the scene
ui-db-really-delete = Delete for good?
ui-db-empty = Select a device of the scene, and store it here
ui-db-rows = { $count ->
    [one] 1 row
   *[other] { $count } rows
}
