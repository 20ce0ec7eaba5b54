//! The figures, as Markdown tables.

use std::fmt::{self, Display, Formatter};

use crate::{hospital::Size, store::Database};

const MOST_SLOWDOWN: f64 = 1.3;

#[derive(Debug, Clone, Copy)]
pub enum Target {
    None,
    AtLeast(f64),
    AtMost(f64),
}

#[derive(Debug)]
pub struct Figure {
    label: String,
    value: f64,
    target: Target,
    /// What a unit of work takes, for figures that are compared between sizes.
    cost: Option<f64>,
}

#[derive(Debug, Default)]
pub struct Figures(Vec<Figure>);

impl Figures {
    pub fn note(&mut self, label: impl Into<String>, value: f64, target: Target) {
        self.push(label.into(), value, target, None);
    }

    pub fn rate(&mut self, label: impl Into<String>, value: f64) {
        self.push(label.into(), value, Target::None, Some(value.recip()));
    }

    pub fn time(&mut self, label: impl Into<String>, value: f64, target: Target) {
        self.push(label.into(), value, target, Some(value));
    }

    fn push(&mut self, label: String, value: f64, target: Target, cost: Option<f64>) {
        eprintln!("{label}: {}", Cell(value, target));
        self.0.push(Figure { label, value, target, cost });
    }

    fn get(&self, label: &str) -> Option<&Figure> {
        self.0.iter().find(|figure| figure.label == label)
    }
}

#[derive(Debug, Default)]
pub struct Report {
    pub engines: Figures,
    columns: Vec<(Database, Size, Figures)>,
}

impl Report {
    pub fn column(&mut self, database: Database, size: Size) -> &mut Figures {
        &mut self.columns.push_mut((database, size, Figures::default())).2
    }
}

/// A column is followed by its slowdown where the one before is the same database's.
impl Display for Report {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if !self.engines.0.is_empty() {
            writeln!(f, "| In process | Target | Measured |\n|---|---|--:|")?;
            for &Figure { ref label, value, target, .. } in &self.engines.0 {
                writeln!(f, "| {label} | {target} | {} |", Cell(value, target))?;
            }
            writeln!(f)?;
        }
        let Some((_, _, first)) = self.columns.first() else { return Ok(()) };
        let smaller = |place: usize| {
            let (database, _, figures) = self.columns.get(place.checked_sub(1)?)?;
            (*database == self.columns[place].0).then_some(figures)
        };
        let mut heads = Vec::new();
        for (place, (database, size, _)) in self.columns.iter().enumerate() {
            heads.push(format!("{database:?} {}", Cell(size.patients().into(), Target::None)));
            heads.extend(smaller(place).map(|_| format!("Slower, ≤ {MOST_SLOWDOWN}")));
        }
        writeln!(f, "| Measure | Target | {} |", heads.join(" | "))?;
        writeln!(f, "|---|---|{}", "--:|".repeat(heads.len()))?;
        for Figure { label, target, .. } in &first.0 {
            write!(f, "| {label} | {target} |")?;
            for (place, (.., figures)) in self.columns.iter().enumerate() {
                let figure = figures.get(label);
                let mut cells = vec![figure.map(|figure| Cell(figure.value, figure.target))];
                cells.extend(smaller(place).map(|smaller| {
                    let slowdown = figure?.cost? / smaller.get(label)?.cost?;
                    Some(Cell(slowdown, Target::AtMost(MOST_SLOWDOWN)))
                }));
                for cell in cells {
                    write!(f, " {} |", cell.map(|cell| cell.to_string()).unwrap_or_default())?;
                }
            }
            writeln!(f)?;
        }
        Ok(())
    }
}

impl Display for Target {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::None => Ok(()),
            Self::AtLeast(least) => write!(f, "≥ {least}"),
            Self::AtMost(most) => write!(f, "≤ {most}"),
        }
    }
}

/// A value, marked if it misses its target.
struct Cell(f64, Target);

impl Display for Cell {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self(value, target) = *self;
        let mut text = match value {
            100.0.. => format!("{value:.0}"),
            10.0.. => format!("{value:.1}"),
            _ => format!("{value:.2}"),
        };
        if value >= 100.0 {
            (1..text.len()).rev().skip(2).step_by(3).for_each(|place| text.insert(place, ','));
        }
        let is_met = match target {
            Target::None => true,
            Target::AtLeast(least) => value >= least,
            Target::AtMost(most) => value <= most,
        };
        if is_met { f.write_str(&text) } else { write!(f, "**{text}** ✗") }
    }
}
