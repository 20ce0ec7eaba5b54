//! Line icons on a 24-unit grid. They always stand beside words, so screen readers skip them.

use leptos::prelude::*;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Icon {
    Alert,
    Back,
    Bell,
    Check,
    Clock,
    Cross,
    Device,
    Eye,
    File,
    Flag,
    Folder,
    Globe,
    Grid,
    Half,
    Home,
    Info,
    List,
    Lock,
    Logo,
    Mail,
    Pen,
    People,
    Person,
    Pulse,
    Route,
    Search,
    Shield,
    Sliders,
    Stop,
}

impl Icon {
    fn path(self) -> &'static str {
        match self {
            Self::Alert => "M12 3.5 2.5 20h19zM12 10v4.5M12 17.3v.2",
            Self::Back => "M15 5l-7 7 7 7",
            Self::Bell => "M4.5 17.5h15L18 15v-5a6 6 0 0 0-12 0v5zM10 21h4",
            Self::Check => "M4.5 12.5l5 5 10-11",
            Self::Clock => "M3 12a9 9 0 1 0 18 0 9 9 0 1 0-18 0M12 7v5.5l3.5 2",
            Self::Cross => "M6 6l12 12M18 6 6 18",
            Self::Device => "M3.5 5h17v11h-17zM9 20h6M12 16v4",
            Self::Eye => "M2 12q10-14 20 0-10 14-20 0zM9.5 12a2.5 2.5 0 1 0 5 0 2.5 2.5 0 1 0-5 0",
            Self::File => "M5.5 3h8.5l4.5 4.5V21h-13zM9 12h6M9 16h6",
            Self::Flag => "M5.5 21V4H19l-3 4.5 3 4.5H5.5",
            Self::Folder => "M3 5h6.5l2 3H21v11.5H3z",
            Self::Globe => "M3 12a9 9 0 1 0 18 0 9 9 0 1 0-18 0M3 12h18M12 3q-8 9 0 18 8-9 0-18",
            Self::Grid => "M3.5 4h17v16h-17zM3.5 9.5h17M3.5 15h17M9.5 4v16",
            Self::Half => "M4 12a8 8 0 1 0 16 0 8 8 0 1 0-16 0M12 4v16M9.5 5v14M7 6.5v11",
            Self::Home => "M3 11.5l9-8 9 8M5.5 10v10.5H10V15h4v5.5h4.5V10",
            Self::Info => "M3 12a9 9 0 1 0 18 0 9 9 0 1 0-18 0M12 11v5.5M12 7.6v.2",
            Self::List => "M9 6h11M9 12h11M9 18h11M4 6h.5M4 12h.5M4 18h.5",
            Self::Lock => "M5 10.5h14v10H5zM8 10.5v-3a4 4 0 0 1 8 0v3M12 14.5v2",
            Self::Logo => "M20.3 7.2a9.6 9.6 0 1 0 0 9.6M12 8.2v7.6M8.2 12h7.6M21.6 12v.1",
            Self::Mail => "M3 5.5h18v13H3zM3.5 6.5 12 13l8.5-6.5",
            Self::Pen => "M4 20l1-5L16 4l4 4L9 19zM13.5 6.5l4 4",
            Self::People => {
                "M5.5 8a3.5 3.5 0 1 0 7 0 3.5 3.5 0 1 0-7 0M2.5 20q.5-5.5 6.5-5.5T15.5 20M16 4.8q4.5 3.2 0 6.4M18 14.8q3.3 1.2 3.5 5.2"
            }
            Self::Person => "M8 7.5a4 4 0 1 0 8 0 4 4 0 1 0-8 0M4.5 20.5q.5-6 7.5-6t7.5 6",
            Self::Pulse => "M2.5 12.5h4.5l2.5-7.5 4.5 14 2.5-6.5h5",
            Self::Route => "M8.5 3h7v5h-7zM3 16h7v5H3zM14 16h7v5h-7zM12 8v4M6.5 16v-4h11v4",
            Self::Search => "M4 10.5a6.5 6.5 0 1 0 13 0 6.5 6.5 0 1 0-13 0M15.5 15.5l5 5",
            Self::Shield => "M12 3l7.5 2.5v7q-.5 6-7.5 8.5-7-2.5-7.5-8.5v-7zM9 12l2.2 2.2L15.2 9.5",
            Self::Sliders => {
                "M4 7h8M17 7h3M4 17h3M12 17h8M12 7a2.5 2.5 0 1 0 5 0 2.5 2.5 0 1 0-5 0M7 17a2.5 2.5 0 1 0 5 0 2.5 2.5 0 1 0-5 0"
            }
            Self::Stop => "M3 12a9 9 0 1 0 18 0 9 9 0 1 0-18 0M5.8 5.8l12.4 12.4",
        }
    }
}

#[component]
pub fn Glyph(icon: Icon) -> impl IntoView {
    view! { <svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d=icon.path()/></svg> }
}
