//! The same program for a Windows shortcut: it opens no console, and so cannot print.
#![windows_subsystem = "windows"]

include!("../main.rs");
