//! What a notice can be about, and what its mail says. Mail is not private, so it gives only
//! the kind of thing that happened: no health details, and no names.

use crate::domain::coded_enum;

coded_enum! {
    pub enum Topic {
        // For patients and their proxies.
        Requested,
        Reminder,
        Added,
        Delegated,
        Widened,
        CaseOpened,
        CaseClosed,
        PrivateShared,
        DoctorChanged,
        ProxyAdded,
        ProxyRemoved,
        GuardianshipEnding,
        AnswerRecorded,
        ConcernAnswered,
        OpinionPosted,
        ReportWritten,
        EpisodeOpened,
        IdentityAttached,
        /// Also for administrators.
        ApprovalWanted,
        /// Also for the assignee.
        TaskAssigned,
        /// Also for the assignee.
        TaskChanged,
        RulesImported,
        // For staff.
        TeamInvited,
        IdentityNeeded,
        Joined,
        Approved,
        Granted,
        ReplacementNeeded,
        TaskReady,
        TaskWithdrawn,
        ChoiceWaiting,
        DeadEnd,
        DoctorNeeded,
        ForbiddenAttempt,
        ConcernRaised,
        SignatureWanted,
        WatchedAccess,
        AccessApproved,
    }
}

impl Topic {
    /// The subject and the body.
    pub(super) fn mail(self) -> (&'static str, &'static str) {
        match self {
            Self::Requested => (
                "A request needs your answer",
                "Someone has asked to see part of a health record that you look after. \
                 They cannot see more than they do now until you say yes.",
            ),
            Self::Reminder => (
                "Reminder: a request still needs your answer",
                "A request to see part of a health record is still waiting for your answer. \
                 We will not remind you again.",
            ),
            Self::Added | Self::Delegated | Self::Widened => (
                "Your care team has changed",
                "Someone has joined a care team, or can now see more of the record. \
                 If you are not happy with this, you can stop them.",
            ),
            Self::TaskAssigned => (
                "Someone on your care team has a new task",
                "Someone has been given a task. You can see which parts of the record it opens, \
                 and stop them if you are not happy.",
            ),
            Self::TaskChanged => (
                "A task on your care team has changed",
                "A task now opens different parts of the record. You can see which, \
                 and stop the person who has it if you are not happy.",
            ),
            Self::RulesImported => (
                "Choices were copied from another system",
                "The hospital has copied choices about who may see a health record that you look \
                 after. Please check that they are what you want.",
            ),
            Self::TaskWithdrawn => {
                ("A change to your work", "One of your tasks is no longer needed.")
            }
            Self::PrivateShared => (
                "Something private was shared with your care team",
                "A private part of the record has been shared with a care team. \
                 You can stop sharing it.",
            ),
            Self::DoctorChanged => {
                ("Your main doctor has changed", "The hospital has named a new main doctor.")
            }
            Self::ProxyAdded | Self::ProxyRemoved => (
                "A change to who can act for a patient",
                "There has been a change to who can see a health record and make choices about it.",
            ),
            Self::GuardianshipEnding => (
                "A guardian's access will end soon",
                "A young patient will soon be old enough to make their own choices about their \
                 record. From that day, guardians can no longer see it.",
            ),
            Self::AnswerRecorded => (
                "We have recorded an answer",
                "A secretary has recorded an answer, given by phone or on paper, about who may see \
                 a health record. If no such answer was given, please contact the hospital.",
            ),
            Self::ApprovalWanted => (
                "A request needs your answer",
                "Someone needs approval to open part of a health record. They cannot open it until \
                 the patient or the hospital says yes.",
            ),
            Self::WatchedAccess => (
                "A record was opened",
                "Someone for whom you are responsible made an access that hospital rules ask us to tell you of.",
            ),
            Self::ConcernAnswered => {
                ("We have answered your report", "We have looked into something that you reported.")
            }
            Self::CaseOpened | Self::CaseClosed | Self::OpinionPosted | Self::ReportWritten => {
                ("News from your care team", "There is something new from a care team.")
            }
            Self::EpisodeOpened | Self::IdentityAttached => (
                "A record was opened for urgent care",
                "A team was given access to a health record that you look after, without asking \
                 first. You can see which team it was, and what they opened.",
            ),
            Self::TeamInvited => (
                "Your team has been called to an emergency",
                "Another team has invited yours. The details are on your emergency board.",
            ),
            Self::IdentityNeeded => (
                "A patient has a temporary identity",
                "A patient could not be identified. Once it is known who they are, please attach \
                 the temporary identity to their record.",
            ),
            Self::Joined | Self::Approved | Self::Granted | Self::AccessApproved => {
                ("A change to your work", "There has been a change to a team or to your access.")
            }
            Self::ReplacementNeeded => (
                "A team needs a replacement",
                "Someone is no longer on one of your teams. Please find a replacement.",
            ),
            Self::TaskReady | Self::ChoiceWaiting | Self::DeadEnd => {
                ("Some work is waiting for you", "Something in one of your cases needs you.")
            }
            Self::DoctorNeeded => {
                ("A patient needs a primary doctor", "A patient needs a new primary doctor.")
            }
            Self::ForbiddenAttempt => (
                "An attempt to open a record was refused",
                "Someone for whom you are responsible tried to open something that hospital rules forbid.",
            ),
            Self::ConcernRaised => (
                "A patient has reported an access",
                "A patient does not recognise an access to their record.",
            ),
            Self::SignatureWanted => (
                "A report is waiting for your signature",
                "A final report is waiting for you to co-sign.",
            ),
        }
    }
}
