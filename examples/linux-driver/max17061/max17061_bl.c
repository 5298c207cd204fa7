// SPDX-License-Identifier: GPL-2.0-only
/*
 * Backlight driver for the MAX17061, an 8-string white LED driver on SMBus.
 *
 * The chip has no interrupt line, so its fault register is polled while the
 * light should be on.
 */

#include <linux/backlight.h>
#include <linux/bits.h>
#include <linux/devm-helpers.h>
#include <linux/i2c.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/regmap.h>
#include <linux/sysfs.h>
#include <linux/version.h>
#include <linux/workqueue.h>

#define MAX17061_BRIGHTNESS		0x00
#define MAX17061_BRIGHTNESS_MAX		0xff

#define MAX17061_CONTROL		0x01
#define MAX17061_CONTROL_BL_CTL		BIT(0)
#define MAX17061_CONTROL_PWM_MD		BIT(2)

#define MAX17061_STATUS			0x02
#define MAX17061_STATUS_FAULT		BIT(0)
#define MAX17061_STATUS_THRM_SHDN	BIT(1)
#define MAX17061_STATUS_OV_CURR		BIT(2)
#define MAX17061_STATUS_BL_STAT		BIT(3)
#define MAX17061_STATUS_1_CH_SD		BIT(4)
#define MAX17061_STATUS_2_CH_SD		BIT(5)

#define MAX17061_ID			0x03
#define MAX17061_ID_REVISION		GENMASK(2, 0)
#define MAX17061_ID_MAXIM_LED_PANEL	0x80

/* Far longer than start-up, so a chip that is dark at a poll has stopped. */
#define MAX17061_POLL_MS		500
/* A fault that outlasts these restarts is left until the next request. */
#define MAX17061_MAX_RESTARTS		5

struct max17061 {
	struct device *dev;
	struct regmap *regmap;
	struct delayed_work poll;
	struct mutex lock;	/* guards the rest, and each run of writes */
	unsigned int brightness;
	unsigned int restarts;
};

/* No cache: the chip forgets its registers when its supply drops out. */
static const struct regmap_config max17061_regmap_config = {
	.reg_bits = 8,
	.val_bits = 8,
	.max_register = MAX17061_ID,
};

static int max17061_apply(struct max17061 *chip, unsigned int brightness)
{
	unsigned int control = MAX17061_CONTROL_PWM_MD;
	int ret;

	/* Code 0 still gives 2.7 %, so darkness takes BL_CTL. */
	if (brightness) {
		ret = regmap_write(chip->regmap, MAX17061_BRIGHTNESS, brightness);
		if (ret)
			return ret;
		control |= MAX17061_CONTROL_BL_CTL;
	}

	return regmap_write(chip->regmap, MAX17061_CONTROL, control);
}

static void max17061_poll_later(struct max17061 *chip)
{
	mod_delayed_work(system_freezable_wq, &chip->poll,
			 msecs_to_jiffies(MAX17061_POLL_MS));
}

static void max17061_recover(struct max17061 *chip)
{
	unsigned int status;

	if (regmap_read(chip->regmap, MAX17061_STATUS, &status))
		return;

	if (status & MAX17061_STATUS_BL_STAT) {
		chip->restarts = 0;
		return;
	}

	/* After a thermal shutdown the chip restarts itself once it is cool. */
	if (status & MAX17061_STATUS_THRM_SHDN ||
	    chip->restarts == MAX17061_MAX_RESTARTS)
		return;

	chip->restarts++;
	dev_warn(chip->dev, "stopped with status 0x%02x, restart %u of %u\n",
		 status, chip->restarts, MAX17061_MAX_RESTARTS);

	/* Only a 0 and then a 1 in BL_CTL releases a latched fault. */
	if (max17061_apply(chip, 0) || max17061_apply(chip, chip->brightness))
		dev_warn(chip->dev, "cannot restart\n");
}

static void max17061_poll(struct work_struct *work)
{
	struct max17061 *chip = container_of(work, struct max17061, poll.work);

	mutex_lock(&chip->lock);
	if (chip->brightness) {
		max17061_recover(chip);
		max17061_poll_later(chip);
	}
	mutex_unlock(&chip->lock);
}

static int max17061_update_status(struct backlight_device *bl)
{
	struct max17061 *chip = bl_get_data(bl);
	unsigned int brightness = backlight_get_brightness(bl);
	int ret;

	mutex_lock(&chip->lock);
	ret = max17061_apply(chip, brightness);
	if (!ret) {
		chip->brightness = brightness;
		chip->restarts = 0;
		max17061_poll_later(chip);
	}
	mutex_unlock(&chip->lock);

	return ret;
}

static int max17061_get_brightness(struct backlight_device *bl)
{
	struct max17061 *chip = bl_get_data(bl);
	unsigned int status, brightness;
	int ret;

	ret = regmap_read(chip->regmap, MAX17061_STATUS, &status);
	if (ret)
		return ret;
	if (!(status & MAX17061_STATUS_BL_STAT))
		return 0;

	ret = regmap_read(chip->regmap, MAX17061_BRIGHTNESS, &brightness);

	return ret ?: brightness;
}

static const struct backlight_ops max17061_ops = {
	.options = BL_CORE_SUSPENDRESUME,
	.update_status = max17061_update_status,
	.get_brightness = max17061_get_brightness,
};

/* The gravest fault that the status register shows. */
static const char *max17061_fault_name(unsigned int status)
{
	if (status & MAX17061_STATUS_THRM_SHDN)
		return "thermal";
	if (status & MAX17061_STATUS_OV_CURR)
		return "overcurrent";
	if (status & MAX17061_STATUS_FAULT)
		return "start-up";
	if (status & MAX17061_STATUS_2_CH_SD)
		return "several-strings";
	if (status & MAX17061_STATUS_1_CH_SD)
		return "one-string";
	return "none";
}

static ssize_t fault_show(struct device *dev, struct device_attribute *attr,
			  char *buf)
{
	struct max17061 *chip = dev_get_drvdata(dev);
	unsigned int status;
	int ret;

	ret = regmap_read(chip->regmap, MAX17061_STATUS, &status);
	if (ret)
		return ret;

	return sysfs_emit(buf, "%s\n", max17061_fault_name(status));
}
static DEVICE_ATTR_RO(fault);

static struct attribute *max17061_attrs[] = {
	&dev_attr_fault.attr,
	NULL
};
ATTRIBUTE_GROUPS(max17061);

static void max17061_switch_off(void *chip)
{
	/* This fails if the adapter went first, and nothing can help then. */
	max17061_apply(chip, 0);
}

static int max17061_probe(struct i2c_client *client)
{
	const struct backlight_properties props = {
		.type = BACKLIGHT_RAW,
		.scale = BACKLIGHT_SCALE_LINEAR,
		.brightness = MAX17061_BRIGHTNESS_MAX,
		.max_brightness = MAX17061_BRIGHTNESS_MAX,
	};
	struct device *dev = &client->dev;
	struct backlight_device *bl;
	struct max17061 *chip;
	unsigned int id;
	int ret;

	chip = devm_kzalloc(dev, sizeof(*chip), GFP_KERNEL);
	if (!chip)
		return -ENOMEM;

	chip->dev = dev;
	mutex_init(&chip->lock);
	i2c_set_clientdata(client, chip);

	chip->regmap = devm_regmap_init_i2c(client, &max17061_regmap_config);
	if (IS_ERR(chip->regmap))
		return PTR_ERR(chip->regmap);

	ret = regmap_read(chip->regmap, MAX17061_ID, &id);
	if (ret)
		return dev_err_probe(dev, ret, "cannot read the ID\n");
	if ((id & ~MAX17061_ID_REVISION) != MAX17061_ID_MAXIM_LED_PANEL)
		return dev_err_probe(dev, -ENODEV, "unknown ID 0x%02x\n", id);

	/* Undone in reverse: no more requests, no more polls, then dark. */
	ret = devm_add_action_or_reset(dev, max17061_switch_off, chip);
	if (ret)
		return ret;

	ret = devm_delayed_work_autocancel(dev, &chip->poll, max17061_poll);
	if (ret)
		return ret;

	bl = devm_backlight_device_register(dev, "max17061", dev, chip,
					    &max17061_ops, &props);
	if (IS_ERR(bl))
		return PTR_ERR(bl);

	return backlight_update_status(bl);
}

static const struct i2c_device_id max17061_ids[] = {
	{ "max17061" },
	{ }
};
MODULE_DEVICE_TABLE(i2c, max17061_ids);

static const struct of_device_id max17061_of_ids[] = {
	{ .compatible = "maxim,max17061" },
	{ }
};
MODULE_DEVICE_TABLE(of, max17061_of_ids);

static struct i2c_driver max17061_driver = {
	.driver = {
		.name = "max17061",
		.of_match_table = max17061_of_ids,
		.dev_groups = max17061_groups,
	},
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 3, 0)
	.probe_new = max17061_probe,
#else
	.probe = max17061_probe,
#endif
	.id_table = max17061_ids,
};
module_i2c_driver(max17061_driver);

MODULE_DESCRIPTION("MAX17061 backlight driver");
MODULE_LICENSE("GPL");
