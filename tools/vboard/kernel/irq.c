// SPDX-License-Identifier: GPL-2.0-only
/* An interrupt controller with one line, the bridge's. The GIC would refuse a falling edge. */

#include <linux/irq.h>
#include <linux/irqdomain.h>
#include <linux/mod_devicetable.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#include "vboard.h"

static unsigned int vb_irq;

static int vb_irq_map(struct irq_domain *domain, unsigned int irq, irq_hw_number_t line)
{
	irq_set_chip_and_handler(irq, &dummy_irq_chip, handle_simple_irq);
	vb_irq = irq;

	return 0;
}

static const struct irq_domain_ops vb_irq_ops = {
	.map = vb_irq_map,
	.xlate = irq_domain_xlate_onecell,
};

/* Does nothing unless the device tree has wired the line to a driver. */
void vb_irq_raise(void)
{
	if (!vb_irq)
		return;

	vb_note("interrupt");
	generic_handle_irq_safe(vb_irq);
}

static int vb_irq_probe(struct platform_device *pdev)
{
	return irq_domain_create_linear(dev_fwnode(&pdev->dev), 1, &vb_irq_ops, NULL) ? 0 : -ENOMEM;
}

static const struct of_device_id vb_irq_match[] = { { .compatible = "vboard,irq" }, { } };

struct platform_driver vb_irq_driver = {
	.driver = { .name = "vboard-irq", .of_match_table = vb_irq_match },
	.probe = vb_irq_probe,
};
