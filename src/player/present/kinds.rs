//! The kinds of event, which differ in shape and colour, and by which Step can be told where to stop.

/// Picks an event's shape and colour.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Category {
    Data,
    Routing,
    Timer,
    AtEvent,
    LinkFree,
}

/// A set of categories.
#[derive(Clone, Copy, Debug, Default, PartialEq, Hash)]
pub struct Kinds(u8);

impl Kinds {
    pub fn only(category: Category) -> Kinds {
        Kinds(1 << category as u8)
    }

    pub fn toggled(self, category: Category) -> Kinds {
        Kinds(self.0 ^ Kinds::only(category).0)
    }

    pub fn contains(self, category: Category) -> bool {
        self.0 & Kinds::only(category).0 != 0
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }
}
