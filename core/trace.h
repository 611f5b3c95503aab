/* SPDX-License-Identifier: GPL-2.0-only */

#undef TRACE_SYSTEM
#define TRACE_SYSTEM panel_auo

#if !defined(PANEL_AUO_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define PANEL_AUO_TRACE_H

#include <linux/device.h>
#include <linux/kernel.h>
#include <linux/tracepoint.h>

TRACE_EVENT(panel_auo_edge,
	    TP_PROTO(const struct device *dev, const char *signal, bool on),
	    TP_ARGS(dev, signal, on),
	    TP_STRUCT__entry(__array(char, dev, 48)
			     __array(char, signal, 8)
			     __field(bool, on)),
	    TP_fast_assign(snprintf(__entry->dev, sizeof(__entry->dev), "%s", dev_name(dev));
			   snprintf(__entry->signal, sizeof(__entry->signal), "%s", signal);
			   __entry->on = on;),
	    TP_printk("%s %s=%d", __entry->dev, __entry->signal, __entry->on)
);

#endif /* PANEL_AUO_TRACE_H */

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH core
#undef TRACE_INCLUDE_FILE
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
