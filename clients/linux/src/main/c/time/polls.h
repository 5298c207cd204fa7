/*
 * The calls that wait for descriptors with a timeout. A held call's timeout cannot be changed, so the descriptors are
 * borrowed and watched here. Without a timeout the kernel does the waiting, since every file of ours is a real one.
 */
#ifndef POLLS_H
#define POLLS_H

#include "base/call.h"

handler on_poll, on_ppoll, on_select, on_pselect, on_epoll_wait, on_epoll_pwait, on_epoll_pwait2;
handler on_signalfd, on_receive, on_message_queue;

#endif
