/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef KMS_H
#define KMS_H

#define COUNT(array) (sizeof(array) / sizeof(*(array)))

void kms_open(void);
void kms_probe(void);
void kms_set_mode(long index); /* modulo the number of modes; negative for off */
void kms_change_mode(void); /* to the second, or else to the first with a longer sync */
void kms_dpms(int on);

#endif /* KMS_H */
