/* SPDX-License-Identifier: GPL-2.0-only */
/* Found only if the kernel has no header of this name. */

#ifndef EXPORT_SYMBOL_IF_KUNIT
#define EXPORT_SYMBOL_IF_KUNIT EXPORT_SYMBOL_GPL
#endif
