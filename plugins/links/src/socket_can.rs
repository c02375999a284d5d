//! CAN interfaces of Linux.

use labtwin_text::{Diagnostic, text};

use crate::LinkUrl;
use crate::endpoint::cannot_open;
use crate::stream::Stream;

/// Opens the interface, at first and after it has been lost. Each read and each write is one frame.
#[cfg(target_os = "linux")]
pub(crate) fn open(url: &LinkUrl) -> Result<Box<dyn Stream>, Diagnostic> {
    use socketcan::{CanSocket, Socket};
    let name = url.path.as_str();
    let flags = std::fs::read_to_string(format!("/sys/class/net/{name}/flags")).ok();
    let flags = flags.and_then(|flags| u32::from_str_radix(flags.trim().trim_start_matches("0x"), 16).ok());
    let refuse = |cause, hint| Err(cannot_open(url, cause).hint(hint));
    match flags {
        None => return refuse(text!("socketcan-missing"), text!("socketcan-missing-hint", name = name)),
        Some(flags) if flags & libc::IFF_UP as u32 == 0 => {
            return refuse(text!("socketcan-down"), text!("socketcan-down-hint", name = name));
        }
        Some(_) => {}
    }
    #[allow(deprecated, reason = "it is sound for a socket that owns its descriptor, and needs no `unsafe`")]
    let opened = CanSocket::open(name).and_then(|socket| {
        socket.set_nonblocking(true)?;
        tokio::io::unix::AsyncFd::new(socket)
    });
    match opened {
        Ok(socket) => Ok(Box::new(linux::Frames(socket))),
        Err(error) => match error.raw_os_error() {
            Some(libc::EAFNOSUPPORT | libc::EPROTONOSUPPORT) => {
                refuse(text!("socketcan-not-here"), text!("socketcan-module-hint"))
            }
            Some(libc::EPERM | libc::EACCES) => {
                refuse(text!("io-permission-denied"), text!("socketcan-permission-hint"))
            }
            _ => refuse(labtwin_text::io_cause(&error), text!("socketcan-missing-hint", name = name)),
        },
    }
}

#[cfg(not(target_os = "linux"))]
pub(crate) fn open(url: &LinkUrl) -> Result<Box<dyn Stream>, Diagnostic> {
    Err(cannot_open(url, text!("socketcan-not-here")).hint(text!("socketcan-not-here-hint")))
}

#[cfg(target_os = "linux")]
mod linux {
    use std::io::{self, Read, Write};
    use std::os::fd::AsRawFd;
    use std::pin::Pin;
    use std::task::{Context, Poll, ready};

    use tokio::io::unix::AsyncFd;
    use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};

    /// A socket that keeps the ends of its messages.
    pub struct Frames<S: AsRawFd>(pub AsyncFd<S>);

    impl<S: AsRawFd + Read + Unpin> AsyncRead for Frames<S> {
        fn poll_read(
            mut self: Pin<&mut Self>,
            cx: &mut Context<'_>,
            to: &mut ReadBuf<'_>,
        ) -> Poll<io::Result<()>> {
            loop {
                let mut ready = ready!(self.0.poll_read_ready_mut(cx))?;
                if let Ok(read) = ready.try_io(|socket| socket.get_mut().read(to.initialize_unfilled())) {
                    return Poll::Ready(read.map(|length| to.advance(length)));
                }
            }
        }
    }

    impl<S: AsRawFd + Write + Unpin> AsyncWrite for Frames<S> {
        fn poll_write(
            mut self: Pin<&mut Self>,
            cx: &mut Context<'_>,
            frame: &[u8],
        ) -> Poll<io::Result<usize>> {
            loop {
                let mut ready = ready!(self.0.poll_write_ready_mut(cx))?;
                match ready.try_io(|socket| socket.get_mut().write(frame)) {
                    // Nobody acknowledges, so the interface's queue is full. The frame is lost, and the link is not.
                    Ok(Err(error)) if error.raw_os_error() == Some(libc::ENOBUFS) => {
                        return Poll::Ready(Ok(frame.len()));
                    }
                    Ok(written) => return Poll::Ready(written),
                    Err(_) => {}
                }
            }
        }

        fn poll_flush(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<io::Result<()>> {
            Poll::Ready(Ok(()))
        }

        fn poll_shutdown(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<io::Result<()>> {
            Poll::Ready(Ok(()))
        }
    }

    #[test]
    fn each_write_and_each_read_is_one_message() {
        use tokio::io::{AsyncReadExt, AsyncWriteExt};
        let (near, mut far) = std::os::unix::net::UnixStream::pair().unwrap();
        near.set_nonblocking(true).unwrap();
        crate::endpoint::RUNTIME.block_on(async {
            #[allow(deprecated, reason = "the socket owns its descriptor")]
            let (mut frames, mut buffer) = (Frames(AsyncFd::new(near).unwrap()), [0; 64]);
            frames.write_all(&[1; 16]).await.unwrap();
            assert_eq!(far.read(&mut buffer).unwrap(), 16);
            far.write_all(&[2; 16]).unwrap();
            assert_eq!((frames.read(&mut buffer).await.unwrap(), buffer[15]), (16, 2));
        });
    }
}
