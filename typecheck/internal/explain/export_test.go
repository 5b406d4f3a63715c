package explain

var ForeignValuesForTest = foreignValues
