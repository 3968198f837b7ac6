use crate::{Error, text};

/// A set of genes that can be kept fixed together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Group {
    Shape,
    Wood,
    Foliage,
    Colour,
    Bark,
}

impl Group {
    pub const ALL: &[Self] = &[Self::Shape, Self::Wood, Self::Foliage, Self::Colour, Self::Bark];

    pub fn name(self) -> &'static str {
        match self {
            Self::Shape => "shape",
            Self::Wood => "wood",
            Self::Foliage => "foliage",
            Self::Colour => "colour",
            Self::Bark => "bark",
        }
    }

    /// Coat genes are common to all plans, so they cross between any two parents.
    pub fn is_coat(self) -> bool {
        matches!(self, Self::Foliage | Self::Colour | Self::Bark)
    }
}

/// How a gene's values are spaced for dice, mutation, sliders and interpolation.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Scale {
    Linear,
    Log,
    /// Degrees that wrap round.
    Angle,
    /// Bred in whole steps. A fraction is valid too, and grows the last one in part.
    Integer,
    /// The value is an index into these names.
    Choice(&'static [&'static str]),
}

/// What must be true of a genome for a gene to show.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Needs {
    Nothing,
    /// One of these genes is above the bottom of its range.
    AnyOf(&'static [&'static str]),
    /// The plant has leaves, or is a tree, which keeps its sprays' twigs without them.
    LeavesOrTree,
    /// A choice gene has one of these values.
    Choice(&'static str, &'static [&'static str]),
    /// The genome has, or has not, a driver table.
    Drivers(bool),
}

/// One row of a gene table.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Gene {
    /// The name in files and on the command line.
    pub name: &'static str,
    /// A gardener's name for it.
    pub label: &'static str,
    pub help: &'static str,
    pub group: Group,
    /// The heading that it stands under within its group.
    pub part: &'static str,
    pub unit: &'static str,
    pub scale: Scale,
    /// The valid range, with both ends.
    pub range: (f32, f32),
    /// The range that dice roll in. Its width sets the size of a mutation.
    pub dice: (f32, f32),
    /// The value of a gene that a file leaves out.
    pub neutral: f32,
    /// How often dice move it from neutral. Below 1 for traits that few plants have.
    pub(crate) chance: f32,
    pub(crate) needs: Needs,
    /// The format version that brought it.
    pub(crate) since: u32,
    /// For a choice that has gained names: the first of those, and the version that brought them.
    pub(crate) later_choices: Option<(usize, u32)>,
}

impl Gene {
    pub(crate) const fn new(label: &'static str, help: &'static str) -> Self {
        Self {
            name: "",
            label,
            help,
            group: Group::Shape,
            part: "",
            unit: "",
            scale: Scale::Linear,
            range: (0.0, 1.0),
            dice: (0.0, 1.0),
            neutral: 0.0,
            chance: 1.0,
            needs: Needs::Nothing,
            since: 1,
            later_choices: None,
        }
    }

    /// The standard deviation of the gene that its name starts with.
    pub(crate) const fn spread(label: &'static str, most: f32, dice_most: f32) -> Self {
        Self::new(label, "How much it varies from node to node (a standard deviation)")
            .range(0.0, most)
            .dice(0.0, dice_most)
    }

    pub(crate) const fn range(self, low: f32, high: f32) -> Self {
        Self { range: (low, high), dice: (low, high), ..self }
    }

    pub(crate) const fn dice(self, low: f32, high: f32) -> Self {
        Self { dice: (low, high), ..self }
    }

    pub(crate) const fn neutral(self, neutral: f32) -> Self {
        Self { neutral, ..self }
    }

    pub(crate) const fn log(self) -> Self {
        Self { scale: Scale::Log, ..self }
    }

    pub(crate) const fn integer(self) -> Self {
        Self { scale: Scale::Integer, ..self }
    }

    pub(crate) const fn degrees(self) -> Self {
        Self { unit: "°", ..self }
    }

    pub(crate) const fn metres(self) -> Self {
        Self { unit: "m", ..self }
    }

    /// A full circle that starts at `low` degrees.
    pub(crate) const fn circle(self, low: f32) -> Self {
        Self { scale: Scale::Angle, ..self.degrees().range(low, low + 360.0) }
    }

    pub(crate) const fn choice(self, names: &'static [&'static str]) -> Self {
        Self { scale: Scale::Choice(names), ..self.range(0.0, (names.len() - 1) as f32) }
    }

    pub(crate) const fn chance(self, chance: f32) -> Self {
        Self { chance, ..self }
    }

    pub(crate) const fn needs(self, any_of: &'static [&'static str]) -> Self {
        self.when(Needs::AnyOf(any_of))
    }

    pub(crate) const fn when(self, needs: Needs) -> Self {
        Self { needs, ..self }
    }

    pub(crate) const fn since(self, since: u32) -> Self {
        Self { since, ..self }
    }

    /// Dice keep to the names before `first`.
    pub(crate) const fn later_choices(self, first: usize, since: u32) -> Self {
        Self { later_choices: Some((first, since)), ..self.dice(0.0, (first - 1) as f32) }
    }

    /// The oldest format version that can hold this value.
    pub(crate) fn version_of(&self, value: f32) -> u32 {
        match self.later_choices {
            Some((first, since)) if value as usize >= first => since,
            _ if self.is_dormant(value) => 1,
            _ => self.since,
        }
    }

    /// Whether this is a later gene at rest. Files leave it out, so that earlier releases can read
    /// them, and dice pass it by, so that they stay the paper's.
    pub(crate) fn is_dormant(&self, value: f32) -> bool {
        self.since > 1 && value == self.neutral
    }

    /// For a `_spread` gene, the name of the gene whose standard deviation it is.
    pub fn spread_of(&self) -> Option<&'static str> {
        self.name.strip_suffix("_spread")
    }

    /// A value as a file or a person would write it.
    pub fn show(&self, value: f32) -> String {
        match self.scale {
            Scale::Choice(names) => names[(value as usize).min(names.len() - 1)].to_owned(),
            _ => value.to_string(),
        }
    }

    /// Reads a number, or a choice's name, and checks it.
    pub fn parse(&self, typed: &str) -> Result<f32, Error> {
        let refuse = |wanted: String| {
            Error::new(format!("{} is {}, but must be {wanted}", self.name, text::quoted(typed)))
                .about(self.name)
        };
        if let Scale::Choice(names) = self.scale {
            let index = names.iter().position(|name| text::same_name(typed, name));
            return index
                .map(|index| index as f32)
                .ok_or_else(|| refuse(format!("one of {}", names.join(", "))));
        }
        let (low, high) = self.range;
        let number =
            typed.trim().parse().map_err(|_| refuse(format!("a number from {low} to {high}")));
        self.check(number?)
    }

    pub(crate) fn check(&self, value: f32) -> Result<f32, Error> {
        let (low, high) = self.range;
        let between_choices = matches!(self.scale, Scale::Choice(_)) && value.fract() != 0.0;
        if (low..=high).contains(&value) && !between_choices {
            // Adding zero turns -0 into 0, so that equal genomes have equal bits.
            return Ok(value + 0.0);
        }
        Err(Error::new(format!("{} is {value}, outside its range of {low} to {high}", self.name))
            .about(self.name))
    }

    /// A value on the axis along which equal distances are equal changes.
    pub(crate) fn to_axis(self, value: f32) -> f32 {
        if self.scale == Scale::Log { libm::logf(value) } else { value }
    }

    /// The valid value at a place on the axis. Angles wrap, and others stop at their bounds.
    pub(crate) fn at_axis(&self, place: f32) -> f32 {
        let (low, high) = self.range;
        let value = match self.scale {
            Scale::Log => libm::expf(place),
            Scale::Angle if !(low..=high).contains(&place) => low + (place - low).rem_euclid(360.0),
            _ => place,
        };
        value.clamp(low, high) + 0.0
    }

    /// The way along the axis from one value to another; the short way round for angles.
    pub(crate) fn way(&self, from: f32, to: f32) -> f32 {
        let way = self.to_axis(to) - self.to_axis(from);
        if self.scale == Scale::Angle { (way + 180.0).rem_euclid(360.0) - 180.0 } else { way }
    }

    /// The width of the dice range on the axis: the unit that changes are measured in.
    pub(crate) fn span(&self) -> f32 {
        self.to_axis(self.dice.1) - self.to_axis(self.dice.0)
    }

    /// The change from one value to another, in widths of the dice range.
    pub fn change(&self, from: f32, to: f32) -> f32 {
        let span = match self.span() {
            0.0 => self.to_axis(self.range.1) - self.to_axis(self.range.0),
            span => span,
        };
        self.way(from, to) / span
    }

    /// The nearest value that is short to write.
    pub fn round(&self, value: f32) -> f32 {
        let fineness = match self.scale {
            Scale::Integer | Scale::Choice(_) => 1.0,
            Scale::Log => value / 100.0,
            _ if self.span() > 0.0 => self.span() / 40.0,
            _ => (self.range.1 - self.range.0) / 100.0,
        };
        let per_unit = libm::pow(10.0, -libm::floor(libm::log10(f64::from(fineness))));
        let rounded = libm::round(f64::from(value) * per_unit) / per_unit;
        (rounded as f32).clamp(self.range.0, self.range.1) + 0.0
    }
}
