//! `traits`: the words that a litter can be asked for.

use super::{listing::to_json, values::Plans};
use cultivar_breeder::Trait;
use cultivar_genome::Plan;
use serde::Serialize;

#[derive(Serialize)]
struct Row {
    name: &'static str,
    plan: &'static str,
    group: &'static str,
    measure: Option<&'static str>,
    help: &'static str,
}

pub fn list(Plans(plans): Plans, json: bool) -> String {
    let rows_of = |plan: Plan| {
        Trait::all().filter(move |one| one.suits(plan)).map(move |one| Row {
            name: one.name(),
            plan: plan.name(),
            group: one.group(),
            measure: one.measure(),
            help: one.about(),
        })
    };
    let rows: Vec<Row> = plans.into_iter().flat_map(rows_of).collect();
    let line =
        |row: &Row| format!("{:<6} {:<8} {:<14} {}\n", row.plan, row.group, row.name, row.help);
    if json { to_json(&rows) } else { rows.iter().map(line).collect() }
}
