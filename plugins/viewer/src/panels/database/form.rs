//! The connection form. What is typed here stays in memory.

use egui::{DragValue, Ui};
use labtwin_links::database::DatabaseUrl;

use crate::widgets::text_field;

pub struct Form {
    is_server: bool,
    path: String,
    host: String,
    port: u16,
    user: String,
    password: String,
    database: String,
}

impl Default for Form {
    fn default() -> Self {
        let (is_server, user, password, database) = Default::default();
        Self {
            is_server,
            path: DatabaseUrl::usual().to_string(),
            host: "127.0.0.1".to_owned(),
            port: 3306,
            user,
            password,
            database,
        }
    }
}

impl Form {
    pub fn url(&self) -> DatabaseUrl {
        let [host, user, database] =
            [&self.host, &self.user, &self.database].map(|typed| typed.trim().to_owned());
        match self.is_server {
            true => {
                DatabaseUrl::Server { host, port: self.port, user, password: self.password.clone(), database }
            }
            false => DatabaseUrl::Sqlite(self.path.trim().into()),
        }
    }

    pub fn choose(&mut self, database: &str) {
        match self.url().sibling(database) {
            DatabaseUrl::Sqlite(path) => self.path = path.display().to_string(),
            DatabaseUrl::Server { database, .. } => self.database = database,
        }
    }

    pub fn show(&mut self, ui: &mut Ui) {
        ui.selectable_value(&mut self.is_server, false, "SQLite");
        ui.selectable_value(&mut self.is_server, true, "MySQL / MariaDB");
        if !self.is_server {
            ui.add(text_field(&mut self.path, ui_text!("ui-db-file"), 380.0));
            return;
        }
        ui.add(text_field(&mut self.host, ui_text!("ui-db-host"), 110.0));
        ui.add(DragValue::new(&mut self.port).speed(0));
        ui.add(text_field(&mut self.user, ui_text!("ui-db-user"), 80.0));
        ui.add(text_field(&mut self.password, ui_text!("ui-db-password"), 90.0).password(true));
    }
}
