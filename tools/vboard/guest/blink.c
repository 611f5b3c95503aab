// SPDX-License-Identifier: GPL-2.0-only
/* Show a picture for two seconds, switch it off and at once on again, and end. */

#include <unistd.h>

#include "kms.h"

int main(void)
{
	kms_open();
	kms_set_mode(0);
	sleep(2);
	kms_dpms(0);
	kms_dpms(1);
	sleep(2);
	kms_set_mode(-1);

	return 0;
}
