//! A slave's DP-V0 services. An error is the reason for the reply RS.

use labtwin_core::{Bytes, Context};
use labtwin_fdl::Telegram;
use labtwin_text::{Text, text};

use super::{Application, BUS, Session, Slave, State};
use crate::dp::{Diagnosis, Parameters, command, sap};
use crate::{shown, trace_down, trace_up};

impl<A: Application> Slave<A> {
    #[inline]
    pub(super) fn exchange(&mut self, cx: &mut Context<'_>, request: &Telegram<'_>) -> Result<Bytes, Text> {
        let session = &mut self.stack.session;
        if session.state != State::DataExchange || session.master != Some(request.from) {
            return Err(session
                .master
                .filter(|master| *master != request.from)
                .map_or_else(|| text!("dp-not-started"), |master| text!("dp-locked", master = master)));
        }
        trace_up(cx, "DP_Data_Exchange.ind", || text!("dp-outputs", bytes = shown(request.data)));
        if request.data.len() == session.output_bytes {
            session.outputs.copy_from_slice(request.data);
            if !session.is_synced && !session.is_cleared {
                self.application.set_outputs(Some(request.data));
            }
        } else if request.data.is_empty() && self.application.gsd().features.fail_safe {
            self.application.set_outputs(None);
        } else {
            let why = text!("dp-wrong-length", expected = session.output_bytes, got = request.data.len());
            self.leave_master(cx);
            return Err(why);
        }
        self.stack.exchanges += 1;
        let inputs = self.offered_inputs();
        trace_down(cx, "DP_Data_Exchange.res", || text!("dp-inputs", bytes = shown(&inputs)));
        Ok(inputs)
    }

    #[inline]
    fn offered_inputs(&self) -> Bytes {
        self.stack.session.frozen.clone().unwrap_or_else(|| self.application.inputs())
    }

    /// Global_Control.
    pub(super) fn obey(&mut self, cx: &mut Context<'_>, request: &Telegram<'_>) {
        let session = &mut self.stack.session;
        let &[order, groups] = request.data else { return };
        if session.state != State::DataExchange
            || session.master != Some(request.from)
            || (groups != 0 && groups & session.groups == 0)
        {
            return;
        }
        trace_up(cx, "DP_Global_Control.ind", || Text::Verbatim(command::describe(order)));
        let is_ordered = |bit: u8, wanted: u8| order & bit != 0 && session.flags[0] & wanted != 0;
        let (syncs, freezes) =
            (is_ordered(command::SYNC, Parameters::SYNC), is_ordered(command::FREEZE, Parameters::FREEZE));
        session.is_cleared = order & command::CLEAR != 0;
        session.is_synced = (session.is_synced || syncs) && order & command::UNSYNC == 0;
        if session.is_cleared {
            session.outputs.fill(0);
            self.application.set_outputs(None);
        } else if syncs || order & command::UNSYNC != 0 {
            self.application.set_outputs(Some(&session.outputs));
        }
        if freezes || order & command::UNFREEZE != 0 {
            session.frozen = (order & command::UNFREEZE == 0).then(|| self.application.inputs());
        }
    }

    pub(super) fn manage(
        &mut self,
        cx: &mut Context<'_>,
        service: u8,
        request: &Telegram<'_>,
    ) -> Result<Bytes, Text> {
        let session = &self.stack.session;
        let (is_owner, is_exchanging) =
            (session.master == Some(request.from), session.state == State::DataExchange);
        let refusal = match service {
            sap::SLAVE_DIAG => {
                self.stack.has_diagnosis &= !is_owner;
                return Ok(self.diagnosis());
            }
            sap::GET_CFG => return Ok(self.application.configuration()),
            sap::RD_INP if is_exchanging => return Ok(self.offered_inputs()),
            sap::RD_OUTP if is_exchanging => return Ok(session.outputs.clone()),
            sap::SET_PRM | sap::CHK_CFG if let Some(master) = session.master.filter(|_| !is_owner) => {
                Err(text!("dp-locked", master = master))
            }
            sap::SET_PRM => self.parameterise(cx, request),
            sap::CHK_CFG if is_owner => self.configure(cx, request.data),
            // After refused parameters the master still sends it.
            sap::CHK_CFG => Ok(()),
            sap::SET_SLAVE_ADD if self.application.gsd().features.set_address => {
                self.change_address(cx, request.data)
            }
            sap::RD_INP | sap::RD_OUTP => return Err(text!("dp-not-started")),
            _ => return Err(text!("dp-no-such-sap")),
        };
        // These are acknowledged even so. The next diagnosis tells the master.
        refusal.unwrap_or_else(|why| cx.ignore(BUS, why));
        Ok(Bytes::new())
    }

    fn refuse(&mut self, cx: &mut Context<'_>, flag: u16, why: Text) -> Result<(), Text> {
        self.leave_master(cx);
        self.stack.fault = Some((flag, why.clone()));
        Err(why)
    }

    fn parameterise(&mut self, cx: &mut Context<'_>, request: &Telegram<'_>) -> Result<(), Text> {
        let Some(parameters) = Parameters::decode(request.data) else {
            return self.refuse(
                cx,
                Diagnosis::PRM_FAULT,
                text!("dp-wrong-length", expected = 7, got = request.data.len()),
            );
        };
        trace_up(cx, "DP_Set_Prm.ind", || parameters.into());
        let Parameters { flags, ident, user, .. } = parameters;
        if parameters.min_tsdr != 0 {
            self.stack.responder.set_reply_delay(cx, parameters.min_tsdr);
        }
        if flags & Parameters::UNLOCK != 0 {
            self.leave_master(cx);
        }
        if flags & (Parameters::LOCK | Parameters::UNLOCK) != Parameters::LOCK {
            return Ok(());
        }
        let gsd = self.application.gsd();
        let status = user
            .first_chunk()
            .filter(|_| gsd.dpv1.is_some())
            .map_or([0; 2], |&[first, second, _]| [first, second]);
        let watchdog = parameters.watchdog(if status[0] & Parameters::WATCHDOG_IN_MS != 0 { 1 } else { 10 });
        let lacks = [
            (Parameters::SYNC, gsd.features.sync, "Sync"),
            (Parameters::FREEZE, gsd.features.freeze, "Freeze"),
        ];
        if let Some((.., mode)) = lacks.iter().find(|(bit, is_able, _)| flags & bit != 0 && !is_able) {
            return self.refuse(cx, Diagnosis::NOT_SUPPORTED, text!("dp-lacks-mode", mode = *mode));
        }
        let checked = match self.application.ident() {
            own if own != ident => {
                Err(text!("dp-wrong-ident", expected = format!("{own:04X}"), got = format!("{ident:04X}")))
            }
            _ if watchdog.is_some_and(|time| time.0 == 0) => Err(text!("dp-zero-watchdog")),
            _ => self.application.check_parameters(user),
        };
        checked.or_else(|why| self.refuse(cx, Diagnosis::PRM_FAULT, why))?;
        self.leave_master(cx);
        self.stack.fault = None;
        self.stack.session = Session {
            state: State::WaitCfg,
            master: Some(request.from),
            groups: parameters.groups,
            flags: [flags, status[0], if status[0] & Parameters::DPV1_ENABLE != 0 { status[1] } else { 0 }],
            watchdog,
            last_heard: cx.now,
            next_look: watchdog.map(|time| cx.now + time),
            ..Session::default()
        };
        trace_down(cx, "DP_Set_Prm.res", || text!("dp-accepted"));
        Ok(())
    }

    fn configure(&mut self, cx: &mut Context<'_>, configuration: &[u8]) -> Result<(), Text> {
        trace_up(cx, "DP_Chk_Cfg.ind", || shown(configuration));
        let (_, output_bytes) = match self.application.configure(configuration) {
            Ok(sizes) => sizes,
            Err(why) => return self.refuse(cx, Diagnosis::CFG_FAULT, why),
        };
        let session = &mut self.stack.session;
        (session.state, session.output_bytes, session.outputs) =
            (State::DataExchange, output_bytes, Bytes::from_elem(0, output_bytes));
        trace_down(cx, "DP_Chk_Cfg.res", || text!("dp-accepted"));
        Ok(())
    }

    fn change_address(&mut self, cx: &mut Context<'_>, data: &[u8]) -> Result<(), Text> {
        let &[address, high, low, is_final, ..] = data else {
            return Err(text!("dp-wrong-length", expected = 4, got = data.len()));
        };
        let (own, ident) = (self.application.ident(), u16::from_be_bytes([high, low]));
        if ident != own {
            return Err(text!(
                "dp-wrong-ident",
                expected = format!("{own:04X}"),
                got = format!("{ident:04X}")
            ));
        }
        if address > 125 || self.stack.is_address_fixed || self.stack.session.state != State::WaitPrm {
            return Err(text!("dp-address-refused"));
        }
        trace_up(cx, "DP_Set_Slave_Add.ind", || text!("dp-new-address", address = address));
        self.stack.is_address_fixed = is_final != 0;
        self.stack.responder.set_address(cx, address);
        Ok(())
    }

    pub(super) fn diagnosis_flags(&self) -> u16 {
        let session = &self.stack.session;
        let flags = [
            (Diagnosis::NOT_READY, session.state != State::DataExchange),
            (Diagnosis::PRM_REQ, session.state == State::WaitPrm),
            (Diagnosis::EXT_DIAG, self.application.diagnosis().1),
            (Diagnosis::WATCHDOG_ON, session.watchdog.is_some()),
            (Diagnosis::FROZEN, session.frozen.is_some()),
            (Diagnosis::SYNCED, session.is_synced),
        ];
        let fault = self.stack.fault.as_ref().map_or(0, |(flag, _)| *flag);
        flags
            .iter()
            .filter(|(_, is_set)| *is_set)
            .fold(Diagnosis::ALWAYS | fault, |all, (flag, _)| all | flag)
    }

    fn diagnosis(&self) -> Bytes {
        let (session, (mut extension, _)) = (&self.stack.session, self.application.diagnosis());
        extension.extend(session.alarms.front().into_iter().flat_map(|alarm| alarm.block(&[])));
        Diagnosis {
            flags: self.diagnosis_flags(),
            master: session.master,
            ident: self.application.ident(),
            extension: &extension,
        }
        .encode()
    }
}
