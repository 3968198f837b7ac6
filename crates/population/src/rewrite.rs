//! Writes a whole population afresh, as the events that rebuild it.

use crate::{
    Event, Individual, Population, Step,
    event::{FORGET_SINCE, Kind, TITLE_SINCE},
    header, target,
};
use std::io;

impl Population {
    /// The oldest format version that can hold it.
    pub(crate) fn format_version(&self) -> u32 {
        let of_step = |step: &Step| {
            let forgetting = step.forgets.then_some(FORGET_SINCE);
            let aiming = (step.fitted_to.is_some() || step.is_untargeted).then_some(target::SINCE);
            forgetting.max(aiming)
        };
        let own =
            self.steps().iter().filter_map(of_step).chain(self.awaited().map(|_| target::SINCE));
        let own = own.chain(self.title().map(|_| TITLE_SINCE));
        own.chain(self.individuals().iter().map(Individual::format_version)).fold(1, u32::max)
    }

    /// Writes a file that holds it.
    pub(crate) fn write_to(&self, out: &mut dyn io::Write) -> io::Result<()> {
        out.write_all(header::line(self.format_version()).as_bytes())?;
        self.events().try_for_each(|event| out.write_all(event.line().as_bytes()))
    }

    fn events(&self) -> impl Iterator<Item = Event> + '_ {
        let (steps, current) = (self.steps().iter(), self.current());
        let starred = self.individuals().iter().filter(|one| one.starred);
        let forgetting = steps.clone().filter(|step| step.forgets);
        let untargeted = steps.clone().filter(|step| step.is_untargeted);
        let is_last = self.steps().last().is_some_and(|last| last.number == current.number);
        let picks = Some(&current.selected).filter(|picks| !picks.is_empty());
        (steps.map(|step| self.making_of(step)))
            .chain(starred.map(|one| Event::star(one.id, true)))
            .chain(self.title().map(Event::title))
            .chain(forgetting.map(|step| Event::forget(step.number)))
            .chain(untargeted.map(|step| Event::untarget(Some(step.number))))
            .chain((!is_last).then(|| Event::go_to(current.number)))
            .chain(picks.map(|picks| Event::pick(current.number, picks)))
            .chain(self.awaited().cloned().map(Event::awaiting))
    }

    fn making_of(&self, step: &Step) -> Event {
        let first = self.individuals().partition_point(|born| born.step < step.number);
        let born = self.individuals()[first..].iter().take_while(|born| born.step == step.number);
        Event {
            event: if step.is_edit { Kind::Edit } else { Kind::Generation },
            step: Some(step.number),
            from: step.from,
            picked: step.picked.clone(),
            breeding: step.breeding.clone(),
            grid: step.grid.clone(),
            born: born.cloned().collect(),
            target: step.fitted_to.clone(),
            ..Event::default()
        }
    }
}
