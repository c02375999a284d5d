//! One slave, as its master sees it.

use std::ops::Range;
use std::sync::Arc;

use labtwin_core::{Bytes, Context, Level, SimDuration, SimTime};
use labtwin_fdl::{Reply, control};
use labtwin_text::{Diagnostic, Text, text};

use crate::dp::{Diagnosis, Parameters, sap};
use crate::dpv1::Alarm;
use crate::gsd::DiagnosisTexts;
use crate::{shown, trace_down, trace_up};

/// How long a slave may stay not ready. One that has missed its Chk_Cfg would stay so for good.
const READY_WITHIN: SimDuration = SimDuration::from_secs(3);

/// What a master is told of one slave.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct SlaveSetup {
    /// Its address.
    pub address: u8,
    /// Its kind.
    pub ident: u16,
    /// The data of Chk_Cfg.
    pub configuration: Vec<u8>,
    /// The data of Set_Prm after its seven standard bytes.
    pub user_parameters: Vec<u8>,
    /// Whether those begin with DP-V1's status bytes.
    pub has_dpv1_status: bool,
    /// [`Parameters::SYNC`] and [`Parameters::FREEZE`].
    pub modes: u8,
    /// The groups that it belongs to.
    pub groups: u8,
    /// Zero switches it off. Without one, the master chooses a time that outlasts its cycle.
    pub watchdog: Option<SimDuration>,
    /// Bytes from it.
    pub input_bytes: usize,
    /// Bytes to it.
    pub output_bytes: usize,
    /// Where its inputs begin in the PLC's.
    pub inputs_at: usize,
    /// Where its outputs begin in the PLC's.
    pub outputs_at: usize,
    /// Its maker's words for its diagnosis.
    pub texts: Arc<DiagnosisTexts>,
}

impl SlaveSetup {
    /// Its place in the PLC's inputs.
    pub fn inputs(&self) -> Range<usize> {
        self.inputs_at..self.inputs_at + self.input_bytes
    }

    /// Its place in the PLC's outputs.
    pub fn outputs(&self) -> Range<usize> {
        self.outputs_at..self.outputs_at + self.output_bytes
    }

    fn has_status(&self, bit: u8) -> bool {
        self.has_dpv1_status && self.user_parameters.first().is_some_and(|status| status & bit != 0)
    }

    pub(super) fn is_fail_safe(&self) -> bool {
        self.has_status(Parameters::FAIL_SAFE)
    }
}

/// What the slave is asked next.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Phase {
    Search,
    Parameters,
    Configuration,
    Check,
    Exchange,
    /// It exchanges data, and has announced a diagnosis.
    Diagnosis,
}

#[derive(Debug, Clone, Hash)]
pub struct Peer {
    pub setup: Arc<SlaveSetup>,
    pub phase: Phase,
    /// Why it does not exchange data, or what its diagnosis says.
    pub problem: Option<Text>,
    last_alarm: Option<Alarm>,
    configured_at: SimTime,
}

impl Peer {
    pub fn new(setup: Arc<SlaveSetup>) -> Self {
        Self { setup, phase: Phase::Search, problem: None, last_alarm: None, configured_at: SimTime::ZERO }
    }

    pub fn is_online(&self) -> bool {
        matches!(self.phase, Phase::Exchange | Phase::Diagnosis)
    }

    /// The SAP and the data of any request but Data_Exchange.
    pub fn start_up_request(&self, cx: &mut Context<'_>, usual_watchdog: SimDuration) -> (u8, Bytes) {
        let setup = &*self.setup;
        let about = |what: Text| text!("dp-for-slave", address = setup.address, what = what);
        match self.phase {
            Phase::Parameters => {
                let watchdog = Some(setup.watchdog.unwrap_or(usual_watchdog)).filter(|time| time.0 > 0);
                let parameters = Parameters {
                    flags: Parameters::LOCK | setup.modes | watchdog.map_or(0, |_| Parameters::WATCHDOG),
                    factors: watchdog.map_or([1, 1], Parameters::factors_for),
                    min_tsdr: 0,
                    ident: setup.ident,
                    groups: setup.groups,
                    user: &setup.user_parameters,
                };
                trace_down(cx, "DP_Set_Prm.req", || about(parameters.into()));
                (sap::SET_PRM, parameters.encode())
            }
            Phase::Configuration => {
                trace_down(cx, "DP_Chk_Cfg.req", || about(shown(&setup.configuration)));
                (sap::CHK_CFG, Bytes::from_slice(&setup.configuration))
            }
            _ => {
                trace_down(cx, "DP_Slave_Diag.req", || text!("dp-slave", address = setup.address));
                (sap::SLAVE_DIAG, Bytes::new())
            }
        }
    }

    /// Each problem is told once.
    fn complain(&mut self, cx: &mut Context<'_>, why: Text) {
        if self.problem.replace(why.clone()).as_ref() != Some(&why) {
            cx.notice(
                Level::Warning,
                Diagnostic::warning(text!("dp-for-slave", address = self.setup.address, what = why)),
            );
        }
    }

    fn start_again(&mut self, cx: &mut Context<'_>, why: Text) {
        (self.phase, self.last_alarm) = (Phase::Search, None);
        self.complain(cx, why);
    }

    /// Gives an alarm that must be acknowledged.
    #[inline]
    pub fn confirm(
        &mut self,
        cx: &mut Context<'_>,
        master: u8,
        reply: Option<Reply<'_>>,
        inputs: &mut [u8],
    ) -> Option<Alarm> {
        match (self.phase, reply) {
            (_, None) => self.start_again(cx, text!("dp-silent")),
            (_, Some(reply)) if reply.is_refusal() => {
                self.start_again(cx, text!("dp-refuses-service", code = control::name(reply.code)))
            }
            (Phase::Exchange, Some(reply)) if reply.data.len() == self.setup.input_bytes => {
                trace_up(cx, "DP_Data_Exchange.con", || text!("dp-inputs", bytes = shown(reply.data)));
                inputs[self.setup.inputs()].copy_from_slice(reply.data);
                if reply.code == control::DH {
                    self.phase = Phase::Diagnosis;
                }
            }
            (Phase::Exchange, Some(reply)) => self.start_again(
                cx,
                text!("dp-wrong-length", expected = self.setup.input_bytes, got = reply.data.len()),
            ),
            (Phase::Parameters, _) => {
                trace_up(cx, "DP_Set_Prm.con", || text!("dp-acknowledged"));
                self.phase = Phase::Configuration;
            }
            (Phase::Configuration, _) => {
                trace_up(cx, "DP_Chk_Cfg.con", || text!("dp-acknowledged"));
                (self.phase, self.configured_at) = (Phase::Check, cx.now);
            }
            (_, Some(reply)) => match Diagnosis::decode(reply.data) {
                Some(diagnosis) => return self.take_diagnosis(cx, master, diagnosis),
                None => self.start_again(cx, text!("dp-wrong-length", expected = 6, got = reply.data.len())),
            },
        }
        None
    }

    fn take_diagnosis(
        &mut self,
        cx: &mut Context<'_>,
        master: u8,
        diagnosis: Diagnosis<'_>,
    ) -> Option<Alarm> {
        trace_up(cx, "DP_Slave_Diag.con", || diagnosis.into());
        let (expected, got) = (format!("{:04X}", self.setup.ident), format!("{:04X}", diagnosis.ident));
        match diagnosis.master.filter(|owner| *owner != master) {
            Some(owner) => self.start_again(cx, text!("dp-locked", master = owner)),
            _ if self.phase == Phase::Search => self.phase = Phase::Parameters,
            _ if expected != got => {
                self.start_again(cx, text!("dp-other-ident", expected = expected, got = got))
            }
            _ if diagnosis.has(Diagnosis::PRM_FAULT | Diagnosis::NOT_SUPPORTED) => {
                self.start_again(cx, text!("dp-refuses-parameters"))
            }
            _ if diagnosis.has(Diagnosis::CFG_FAULT) => {
                self.start_again(cx, text!("dp-refuses-configuration"))
            }
            _ if diagnosis.has(Diagnosis::PRM_REQ) => self.start_again(cx, text!("dp-wants-parameters")),
            _ if diagnosis.has(Diagnosis::NOT_READY) && cx.now >= self.configured_at + READY_WITHIN => {
                self.start_again(cx, text!("dp-stays-not-ready"))
            }
            _ if diagnosis.has(Diagnosis::NOT_READY | Diagnosis::STATIC) => {}
            _ => {
                self.phase = Phase::Exchange;
                match diagnosis.blocks().next().filter(|_| diagnosis.has(Diagnosis::EXT_DIAG)) {
                    Some(block) => self.complain(cx, self.describe(block)),
                    None if self.problem.take().is_some() => cx.notice(
                        Level::Info,
                        text!("dp-for-slave", address = self.setup.address, what = text!("dp-well-again")),
                    ),
                    None => {}
                }
                let alarms = diagnosis.blocks().filter_map(Alarm::from_block).map(|(alarm, _)| alarm);
                let alarm = alarms
                    .filter(|alarm| !alarm.is_status() && self.setup.has_status(Parameters::DPV1_ENABLE))
                    .last();
                return alarm.filter(|alarm| self.last_alarm.replace(*alarm) != Some(*alarm));
            }
        }
        None
    }

    /// In the maker's words, where the GSD has them.
    fn describe(&self, block: &[u8]) -> Text {
        let texts = &self.setup.texts;
        let words = match *block {
            [..0x40, ref data @ ..] => texts.describe(data).join(", "),
            [0x80..=0xFF, _, error] => texts.channel_errors.get(&(error & 0x1F)).cloned().unwrap_or_default(),
            _ => String::new(),
        };
        if words.is_empty() { Diagnosis::describe_block(block) } else { Text::Verbatim(words) }
    }
}
